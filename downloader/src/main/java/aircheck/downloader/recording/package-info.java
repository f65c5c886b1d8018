/** Records one quality of one channel: follows its playlist, replaces it when it fails, and stores each segment. */
@NullMarked
package aircheck.downloader.recording;

import org.jspecify.annotations.NullMarked;

/** The channels that this node records: which they are, how they are doing, and the API that changes them. */
@NullMarked
package aircheck.downloader.channels;

import org.jspecify.annotations.NullMarked;

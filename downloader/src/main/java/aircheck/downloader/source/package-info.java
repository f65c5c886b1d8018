/** Finds the playlist of a channel on Twitch, on YouTube or at any address. */
@NullMarked
package aircheck.downloader.source;

import org.jspecify.annotations.NullMarked;

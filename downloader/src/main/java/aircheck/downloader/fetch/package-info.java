/** Fetches from servers that stall, hang up or never stop: every request is bounded, and a slow one is raced. */
@NullMarked
package aircheck.downloader.fetch;

import org.jspecify.annotations.NullMarked;

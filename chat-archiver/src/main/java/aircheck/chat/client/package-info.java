/** A client for Twitch's chat that stays connected. It knows nothing of the archive or of Quarkus. */
@NullMarked
package aircheck.chat.client;

import org.jspecify.annotations.NullMarked;

/** Saves the images of emotes, and the files that chat links to. Neither ever holds up a message. */
@NullMarked
package aircheck.chat.attachments;

import org.jspecify.annotations.NullMarked;

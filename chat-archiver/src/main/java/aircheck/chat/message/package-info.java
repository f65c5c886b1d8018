/** Twitch's chat messages as types. Reading one never fails: what is missing or odd is empty. */
@NullMarked
package aircheck.chat.message;

import org.jspecify.annotations.NullMarked;

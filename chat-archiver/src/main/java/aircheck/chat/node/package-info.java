/** Connects the chat client to the node: its settings, its channels, its archive and its API. */
@NullMarked
package aircheck.chat.node;

import org.jspecify.annotations.NullMarked;

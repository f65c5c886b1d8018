/** Lines of IRC, the entries that the archive keeps of them, and the merge of several nodes' entries. */
@NullMarked
package aircheck.model.chat;

import org.jspecify.annotations.NullMarked;

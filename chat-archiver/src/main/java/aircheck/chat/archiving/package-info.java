/** Gives each message its time, journals it at once, and turns journals into merged batches. */
@NullMarked
package aircheck.chat.archiving;

import org.jspecify.annotations.NullMarked;

/** The aircheck command and its subcommands. */
@NullMarked
package aircheck.standalone;

import org.jspecify.annotations.NullMarked;

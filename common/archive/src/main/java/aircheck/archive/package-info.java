/** The only code that knows the archive folder: where files go, how they are written safely, and how they are found. */
@NullMarked
package aircheck.archive;

import org.jspecify.annotations.NullMarked;

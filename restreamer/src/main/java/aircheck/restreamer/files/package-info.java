/** Lists and serves the archive's files as they are, for players and peers. */
@NullMarked
package aircheck.restreamer.files;

import org.jspecify.annotations.NullMarked;

/** Values and pure rules that every part shares. No I/O and no Quarkus. */
@NullMarked
package aircheck.model;

import org.jspecify.annotations.NullMarked;

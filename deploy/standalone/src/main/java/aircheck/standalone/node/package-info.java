/** Puts one node together on this machine: its folder, its ports, its services and its servers. */
@NullMarked
package aircheck.standalone.node;

import org.jspecify.annotations.NullMarked;

/** A node's settings: a flag wins over a variable, and a variable over the config file. */
@NullMarked
package aircheck.standalone.settings;

import org.jspecify.annotations.NullMarked;

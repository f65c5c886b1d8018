/** What every Quarkus service shares: the node's settings, one error shape, the token, and the event bus. */
@NullMarked
package aircheck.service;

import org.jspecify.annotations.NullMarked;

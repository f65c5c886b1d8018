/** What a service's API has been told, kept across restarts. */
@NullMarked
package aircheck.service.state;

import org.jspecify.annotations.NullMarked;

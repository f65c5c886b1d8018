/** Small JSON events over Kafka. They make things prompt; nothing waits for them, and nothing is lost with them. */
@NullMarked
package aircheck.service.events;

import org.jspecify.annotations.NullMarked;

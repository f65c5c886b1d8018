/** A real Kafka and a real PostgreSQL that keep their data in the node's folder and listen on loopback. */
@NullMarked
package aircheck.standalone.servers;

import org.jspecify.annotations.NullMarked;

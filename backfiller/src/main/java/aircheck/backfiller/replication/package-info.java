/** Copies from one peer whatever it has and this node lacks. Each peer has its own threads, so none holds up another. */
@NullMarked
package aircheck.backfiller.replication;

import org.jspecify.annotations.NullMarked;

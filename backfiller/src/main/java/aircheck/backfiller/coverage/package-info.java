/** Shows where the archive has footage and where it has holes: as JSON, as a picture and as metrics. */
@NullMarked
package aircheck.backfiller.coverage;

import org.jspecify.annotations.NullMarked;

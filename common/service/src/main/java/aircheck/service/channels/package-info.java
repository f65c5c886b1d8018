/** Which channels a node records. The downloader's API changes them, and every recorder reads them from the disk. */
@NullMarked
package aircheck.service.channels;

import org.jspecify.annotations.NullMarked;

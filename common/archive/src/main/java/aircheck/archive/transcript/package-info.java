/** Chat as viewers read it, and as text or captions in step with a cut. */
@NullMarked
package aircheck.archive.transcript;

import org.jspecify.annotations.NullMarked;

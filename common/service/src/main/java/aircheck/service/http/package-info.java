/** The rules at the door of every service: who may ask, and how a refusal looks. */
@NullMarked
package aircheck.service.http;

import org.jspecify.annotations.NullMarked;

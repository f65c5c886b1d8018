/** Makes an edit into a video. Frames flow one way through the packages below: footage, plan, encode, output. */
@NullMarked
package aircheck.media;

import org.jspecify.annotations.NullMarked;

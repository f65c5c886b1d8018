package aircheck.media.output;

import static org.assertj.core.api.Assertions.assertThat;

import aircheck.media.codec.Bytes;
import aircheck.media.codec.FrameKind;
import aircheck.media.codec.VideoCoding;
import aircheck.media.container.Frame;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DecodeClockTest {
    @Property(seed = "11")
    void decodingTimesRiseAndAreNeverLateWhateverTheMixture(@ForAll long seed) {
        Random random = new Random(seed);
        DecodeClock clock = new DecodeClock();
        long pts = 0;
        long lastDts = Long.MIN_VALUE;
        for (int piece = 0; piece < 8; piece++) {
            List<Frame> frames = new ArrayList<>();
            for (int run = random.nextInt(4); run >= 0; run--) {
                List<Frame> reordered = new ArrayList<>();
                for (int i = random.nextInt(5); i >= 0; i--) {
                    pts += 1500L * (1 + random.nextInt(3));
                    reordered.add(new Frame(pts, 0, FrameKind.DEPENDENT, VideoCoding.H264, Bytes.EMPTY));
                }
                Collections.shuffle(reordered, random);
                frames.addAll(reordered);
            }
            List<Frame> timed = clock.time(frames, 7, 1500, 0);
            for (int i = 0; i < frames.size(); i++) {
                assertThat(timed.get(i).pts()).isEqualTo(frames.get(i).pts() + 7);
                assertThat(timed.get(i).dts())
                        .isGreaterThan(lastDts)
                        .isLessThanOrEqualTo(timed.get(i).pts());
                lastDts = timed.get(i).dts();
            }
        }
    }
}

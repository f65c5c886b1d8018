package aircheck.media.codec;

/**
 * What a container says of its frames of video.
 *
 * @param declared the format by the container's account, which fills in what the frames themselves leave unsaid
 */
public record VideoCoding(TrackConfig config, VideoFormat declared) {
    public static final VideoCoding H264 = new VideoCoding(TrackConfig.Ts.H264, VideoFormat.of(VideoCodec.H264, 0, 0));
    public static final VideoCoding HEVC = new VideoCoding(TrackConfig.Ts.HEVC, VideoFormat.of(VideoCodec.HEVC, 0, 0));

    public VideoCodec codec() {
        return declared.codec();
    }
}

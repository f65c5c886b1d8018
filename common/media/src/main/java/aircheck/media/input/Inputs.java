package aircheck.media.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import aircheck.archive.DurableFiles;
import aircheck.media.process.Ffmpeg;
import aircheck.model.ContentHash;
import aircheck.model.InvalidInputException;
import aircheck.model.TimeRange;
import aircheck.model.edit.Source;
import aircheck.model.playlist.UnrecordableException;
import aircheck.web.Fetcher;
import aircheck.web.HlsDownload;
import aircheck.web.PublicAddresses;
import aircheck.web.RefusedException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Brings the files that an edit names into a render's folder. What it may reach is decided by whoever makes it. */
public final class Inputs {
    /** Containers that name no other file. With these alone, a file from a stranger cannot lead ffmpeg elsewhere. */
    public static final List<String> SELF_CONTAINED = List.of(
            "-protocol_whitelist",
            "file",
            "-format_whitelist",
            "mov,matroska,mpegts,mpeg,avi,flv,asf,ogg,nut,ivf,gif,mxf,mp3,aac,ac3,wav,flac,aiff");

    private static final String IMAGES = "png_pipe,apng,jpeg_pipe,gif,gif_pipe,webp_pipe,bmp_pipe,tiff_pipe";
    private static final int LARGEST_IN_MEMORY = 64 << 20;

    /** Finds a source that is neither a web address nor a data URL, or refuses it. */
    @FunctionalInterface
    public interface Shelf {
        /** @param spare where to put it, if it is not a file yet */
        Path find(String place, String src, Path spare) throws IOException;
    }

    private final Supplier<Fetcher> fetcher;
    private final Shelf shelf;
    private final boolean trusted;

    private Inputs(Supplier<Fetcher> fetcher, Shelf shelf, boolean trusted) {
        this.fetcher = fetcher;
        this.shelf = shelf;
        this.trusted = trusted;
    }

    /** For someone at this machine: any file, relative to a folder, but the output; and any address. */
    public static Inputs anywhere(Path folder, Optional<Path> output) {
        Shelf disk = (place, src, spare) -> {
            Path file = onDisk(place, src, folder);
            if (output.isPresent() && Files.exists(output.get()) && Files.isSameFile(file, output.get())) {
                throw new InvalidInputException(
                        place, src, "is also the output, which would replace it; choose another");
            }
            return file;
        };
        return new Inputs(() -> fetcher(address -> true, 100L << 30), disk, true);
    }

    /** For a request: what the shelf has, and public addresses. */
    public static Inputs guarded(Shelf shelf) {
        return new Inputs(() -> fetcher(PublicAddresses::isPublic, 4L << 30), shelf, false);
    }

    /** For an edit that names no file. */
    public static Inputs none() {
        return guarded((place, src, spare) -> {
            throw new InvalidInputException(place, "cannot be used here");
        });
    }

    public static boolean isUrl(String src) {
        return src.regionMatches(true, 0, "data:", 0, 5) || isWeb(src);
    }

    public Path file(String place, String src, Path folder, Ffmpeg ffmpeg) throws IOException {
        Path own = folder.resolve("input-" + ContentHash.of(src.getBytes(UTF_8)));
        if (isWeb(src)) {
            download(place, src, own, ffmpeg);
            return own;
        }
        return isUrl(src) ? Files.write(own, decode(place, src)) : shelf.find(place, src, own);
    }

    public byte[] content(String place, String src, Path folder, Ffmpeg ffmpeg) throws IOException {
        return small(place, file(place, src, folder, ffmpeg));
    }

    /** Returns the name, in the folder, of the image as a PNG. */
    public String image(String place, String src, Path folder, Ffmpeg ffmpeg) throws IOException {
        byte[] content = content(place, src, folder, ffmpeg);
        String name = "image-" + ContentHash.of(content) + ".png";
        if (!Files.exists(folder.resolve(name))) {
            List<String> arguments = List.of(
                    "-format_whitelist",
                    IMAGES,
                    "-max_pixels",
                    "70000000",
                    "-i",
                    "pipe:0",
                    "-frames:v",
                    "1",
                    "-pix_fmt",
                    "rgba",
                    "-c:v",
                    "png",
                    "-compression_level",
                    "1",
                    "-f",
                    "image2pipe",
                    "pipe:1");
            byte[] png = blaming(
                    place,
                    "is not an image; use PNG, JPEG, GIF or WebP",
                    () -> ffmpeg.collect(arguments, in -> in.write(content)));
            if (png.length == 0) {
                throw new InvalidInputException(place, "is a damaged image");
            }
            DurableFiles.replace(folder.resolve(name), png);
        }
        return name;
    }

    /** Changes when the file does. */
    public static String identity(Path file) throws IOException {
        return file + " " + Files.size(file) + " " + Files.getLastModifiedTime(file);
    }

    @FunctionalInterface
    public interface Attempt<T> {
        T run() throws IOException;
    }

    /** Takes a failure of ffmpeg to be the fault of the file. */
    public static <T> T blaming(String place, String remedy, Attempt<T> attempt) throws IOException {
        try {
            return attempt.run();
        } catch (IOException failed) {
            if (!Ffmpeg.isFaultOfInput(failed)) {
                throw failed;
            }
            throw new InvalidInputException(place, remedy);
        }
    }

    HlsDownload.Saved playlist(String place, Source.Clip clip, Path text, Path name, Ffmpeg ffmpeg) throws IOException {
        if (!trusted && !isWeb(clip.src())) {
            throw new InvalidInputException(place, "is a playlist; give its URL");
        }
        URI found = isWeb(clip.src())
                ? URI.create(Files.readString(Path.of(text + ".address")))
                : DiskPlaylist.address(text);
        HlsDownload.Getter web = fetcher.get()::download;
        try {
            return new HlsDownload(
                            isWeb(clip.src()) ? web : DiskPlaylist.over(web),
                            clip.start(),
                            requireNonNullElse(clip.end(), TimeRange.LONGEST),
                            bytes -> ffmpeg.noteProgress())
                    .save(small(place, text), found, Path.of(name + ".picture"), Path.of(name + ".sound"));
        } catch (RefusedException | UnrecordableException refused) {
            throw new InvalidInputException(place, "cannot be fetched: " + refused.getMessage());
        }
    }

    /** Beside the file goes its address after redirects, which a playlist's own addresses count from. */
    private void download(String place, String src, Path file, Ffmpeg ffmpeg) throws IOException {
        if (Files.exists(file)) {
            return;
        }
        Path partial = Path.of(file + ".part");
        try (OutputStream out = Files.newOutputStream(partial)) {
            URI found = fetcher.get().download(new URI(src.replace(" ", "%20")), null, bytes -> {
                ffmpeg.noteProgress();
                Channels.newChannel(out).write(bytes);
            });
            Files.writeString(Path.of(file + ".address"), found.toString());
        } catch (URISyntaxException malformed) {
            throw new InvalidInputException(place, "is not a valid URL: " + malformed.getReason());
        } catch (RefusedException refused) {
            throw new InvalidInputException(place, "cannot be fetched: " + refused.getMessage());
        } catch (IOException failed) {
            ffmpeg.noteProgress();
            throw new IOException(place + " could not be fetched: " + failed.getMessage(), failed);
        }
        DurableFiles.move(partial, file);
    }

    private static byte[] small(String place, Path file) throws IOException {
        if (Files.size(file) > LARGEST_IN_MEMORY) {
            throw new InvalidInputException(place, "has over 64 MB");
        }
        return Files.readAllBytes(file);
    }

    private static boolean isWeb(String src) {
        return src.regionMatches(true, 0, "http://", 0, 7) || src.regionMatches(true, 0, "https://", 0, 8);
    }

    private static byte[] decode(String place, String url) {
        String[] halves = url.split(",", 2);
        try {
            if (halves.length == 2) {
                return halves[0].endsWith(";base64")
                        ? Base64.getDecoder().decode(halves[1].replaceAll("\\s", ""))
                        : URLDecoder.decode(halves[1].replace("+", "%2B"), UTF_8)
                                .getBytes(UTF_8);
            }
        } catch (IllegalArgumentException malformed) {
            // Refused below.
        }
        throw new InvalidInputException(place, "is not a valid data URL; write it as data:image/png;base64,...");
    }

    private static Path onDisk(String place, String src, Path folder) {
        try {
            for (Path base : List.of(folder, Path.of(""))) {
                Path file = src.startsWith("file:/") ? Path.of(URI.create(src)) : base.resolve(src);
                if (Files.isRegularFile(file)) {
                    return file.toAbsolutePath();
                }
            }
        } catch (IllegalArgumentException unspellable) {
            // Refused below.
        }
        throw new InvalidInputException(
                place, src, "is not a file; a path counts from the edit's folder, or else the working folder");
    }

    private static Fetcher fetcher(Predicate<InetAddress> allowed, long mostBytes) {
        return new Fetcher(Fetcher.Resolver.system(), allowed, mostBytes, Duration.ofHours(1));
    }
}

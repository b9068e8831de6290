package org.fallgate.simulator.wearable.capture;

import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileStore;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.PrivateFiles;

/**
 * Writes a recording CSV that ends in a whole row after every call, even one that fails. Numbers
 * read back bit for bit. Without a row it leaves no file, and an older one as it was.
 */
public final class RecordingWriter implements Closeable {
  private static final List<String> COLUMNS = List.of("t", "ax", "ay", "az", "gx", "gy", "gz");

  /** About a minute at 100 Hz. */
  private static final long LEAST_FREE_BYTES = 1 << 20;

  private final Path file;
  private final boolean created;
  private FileChannel channel;
  private int width;
  private long rows;

  private RecordingWriter(Path file, FileChannel channel, boolean created) {
    this.file = file;
    this.channel = channel;
    this.created = created;
  }

  /**
   * Creates the file's folder too. Only their owner can open them.
   *
   * @throws BadInputException if the file cannot be written, or is there and is not to be replaced
   */
  public static RecordingWriter open(Path file, boolean replace) {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new BadInputException(file + ": is a folder or a device; name a file, as in fall.csv");
    }
    boolean isNew = !Files.exists(file, LinkOption.NOFOLLOW_LINKS);
    try {
      requireRoom(file);
      StandardOpenOption mode =
          isNew || !replace ? StandardOpenOption.CREATE_NEW : StandardOpenOption.CREATE;
      return new RecordingWriter(
          file, PrivateFiles.open(file, StandardOpenOption.WRITE, mode), isNew);
    } catch (IOException e) {
      if (e instanceof FileAlreadyExistsException && !isNew) {
        throw new BadInputException(
            file + ": is there already; name another file, or add --force to replace it");
      }
      throw new BadInputException(
          "%s: cannot be written (%s); name a file in a folder that this user can write in"
              .formatted(file, reason(e)));
    }
  }

  private static void requireRoom(Path file) throws IOException {
    Path folder = file.toAbsolutePath().resolveSibling("");
    FileStore disk = Files.getFileStore(PrivateFiles.createDirectories(folder));
    // Some network file systems give no sizes at all.
    if (disk.getTotalSpace() > 0 && disk.getUsableSpace() < LEAST_FREE_BYTES) {
      throw new BadInputException(
          file + ": its disk has under 1 MB free; make room, or name a file on another");
    }
  }

  /** How many samples the file holds. */
  long rows() {
    return rows;
  }

  /** Adds rows of {@code t, ax, ay, az}, or of those and {@code gx, gy, gz}. */
  void write(List<double[]> samples) throws IOException {
    if (samples.isEmpty()) {
      return;
    }
    int widest = samples.stream().mapToInt(row -> row.length).max().orElseThrow();
    try {
      if (rows == 0) {
        width = widest;
        if (!created) {
          PrivateFiles.restrict(file);
        }
        channel.truncate(0).write(bytes(header(width)));
      } else if (widest > width) {
        widen(widest);
      }
      StringBuilder text = new StringBuilder();
      for (double[] row : samples) {
        for (int i = 0; i < width; i++) {
          text.append(i < row.length ? Double.toString(row[i]) : "");
          text.append(i < width - 1 ? ',' : '\n');
        }
      }
      append(text.toString());
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  private void append(String lines) throws IOException {
    long start = channel.position();
    ByteBuffer bytes = bytes(lines);
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
    } finally {
      // A full disk takes a part of a row, and a number that is cut short is still a number.
      int whole = lines.lastIndexOf('\n', bytes.position() - 1) + 1;
      rows += lines.substring(0, whole).lines().count();
      if (bytes.hasRemaining()) {
        channel.truncate(start + whole);
      }
    }
  }

  /** A phone's gyroscope may start after its accelerometer. The earlier rows get empty cells. */
  private void widen(int wider) throws IOException {
    Path real = file.toRealPath();
    Path copy = real.resolveSibling("." + UUID.randomUUID() + ".tmp");
    try {
      // For its owner and permissions, where the file system has them.
      Files.copy(real, copy, StandardCopyOption.COPY_ATTRIBUTES);
      try (Stream<String> lines = Files.lines(real);
          BufferedWriter out = Files.newBufferedWriter(copy)) {
        out.write(header(wider));
        for (Iterator<String> row = lines.skip(1).iterator(); row.hasNext(); ) {
          out.write(row.next() + ",".repeat(wider - width) + "\n");
        }
      }
      Files.move(copy, real, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(copy);
    }
    FileChannel narrow = channel;
    channel = FileChannel.open(real, StandardOpenOption.APPEND);
    width = wider;
    narrow.close();
  }

  @Override
  public void close() throws IOException {
    try (FileChannel open = channel) {
      open.force(true);
    } catch (IOException e) {
      throw unwritable(e);
    } finally {
      if (rows == 0 && created) {
        Files.deleteIfExists(file);
      }
    }
  }

  private IOException unwritable(IOException cause) {
    return new IOException(
        "%s cannot be written any further (%s); make room, or record to another disk"
            .formatted(file, reason(cause)),
        cause);
  }

  private static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof FileAlreadyExistsException inTheWay) {
      return inTheWay.getFile() + " is in the way";
    }
    return e instanceof FileSystemException named && named.getReason() != null
        ? named.getReason()
        : String.valueOf(e.getMessage());
  }

  private static String header(int width) {
    return String.join(",", COLUMNS.subList(0, width)) + "\n";
  }

  private static ByteBuffer bytes(String text) {
    return ByteBuffer.wrap(text.getBytes(StandardCharsets.US_ASCII));
  }
}

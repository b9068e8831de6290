package org.fallgate.simulator.recording.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.rules.text.TextEncoding;

/** The characters of a file or archive entry, whatever its encoding. Owned by one thread. */
public final class TextFile extends Reader {
  /** The header must end within this much of the file. */
  static final int HEAD_BYTES = 32 * 1024;

  /** About five days at 100 Hz. Only compressed text is limited, as it can hide its size. */
  public static final long LARGEST_UNPACKED_BYTES = 4L << 30;

  private static final Pattern CONTROL = Pattern.compile("[\\x01-\\x08\\x0E-\\x19\\x1C-\\x1F]");
  private static final byte[] GZIP_MAGIC = {0x1F, (byte) 0x8B};

  private final String name;
  private final Reader reader;
  private final String head;
  private final boolean compressed;
  private long characters;
  private char last;

  /** Takes over the stream, which is read only once so that it can be a pipe. */
  public TextFile(String name, InputStream source, boolean inArchive) throws IOException {
    this.name = name;
    PushbackInputStream in = new PushbackInputStream(source, HEAD_BYTES);
    byte[] start = peek(in);
    boolean gzip = Arrays.equals(Arrays.copyOf(start, GZIP_MAGIC.length), GZIP_MAGIC);
    if (gzip) {
      in = new PushbackInputStream(new GZIPInputStream(in), HEAD_BYTES);
      start = peek(in);
    }
    TextEncoding encoding = TextEncoding.of(start);
    this.compressed = gzip || inArchive;
    this.head = encoding.text(start);
    this.reader = encoding.reader(in);
  }

  public static BadInputException tooLarge(String name) {
    return new BadInputException(
        name + ": unpacks to more than 4 GiB; unpack it and name the file");
  }

  public String name() {
    return name;
  }

  /** The start of the text, which reading will give again. */
  public String head() {
    return head;
  }

  /** Zero bytes do not count: recorders pad their notes with them, and power cuts leave them. */
  public boolean isBinary() {
    return CONTROL.matcher(head).results().count() > Math.max(2, head.length() / 100);
  }

  /** Once all is read: whether the last line has no end, as when a recorder lost power. */
  public boolean endsMidLine() {
    return last != '\n' && last != '\r';
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    int count = reader.read(into, offset, length);
    if (count > 0) {
      last = into[offset + count - 1];
      characters += count;
    }
    if (compressed && characters > LARGEST_UNPACKED_BYTES) {
      throw tooLarge(name);
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private static byte[] peek(PushbackInputStream in) throws IOException {
    byte[] start = in.readNBytes(HEAD_BYTES);
    in.unread(start);
    return start;
  }
}

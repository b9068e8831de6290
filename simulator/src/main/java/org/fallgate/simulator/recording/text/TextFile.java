package org.fallgate.simulator.recording.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.fallgate.gateway.BadInputException;

/** The characters of a file or archive entry, whatever its encoding. Owned by one thread. */
public final class TextFile extends Reader {
  /** The header must end within this much of the file. */
  static final int HEAD_BYTES = 32 * 1024;

  /** About five days at 100 Hz. Only compressed text is limited, as it can hide its size. */
  public static final long LARGEST_UNPACKED_BYTES = 4L << 30;

  private static final Pattern CONTROL = Pattern.compile("[\\x01-\\x08\\x0E-\\x19\\x1C-\\x1F]");
  private static final int GZIP_FIRST = 0x1F;
  private static final int GZIP_SECOND = 0x8B;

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
    boolean gzip = startsWith(start, GZIP_FIRST, GZIP_SECOND);
    if (gzip) {
      in = new PushbackInputStream(new GZIPInputStream(in), HEAD_BYTES);
      start = peek(in);
    }
    Charset charset = charsetOf(start);
    this.compressed = gzip || inArchive;
    this.head = new String(start, charset).replace("\uFEFF", "");
    PushbackReader text = new PushbackReader(new InputStreamReader(in, charset));
    int first = text.read();
    if (first >= 0 && first != '\uFEFF') {
      text.unread(first);
    }
    this.reader = text;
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

  /** The encoding of text that starts with these bytes. A byte-order mark decodes as U+FEFF. */
  public static Charset charsetOf(byte[] start) {
    if (startsWith(start, 0xFF, 0xFE, 0, 0) || startsWith(start, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName(start[0] == 0 ? "UTF-32BE" : "UTF-32LE");
    }
    if (startsWith(start, 0xFF, 0xFE) || startsWith(start, 0xFE, 0xFF)) {
      return startsWith(start, 0xFE) ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    // Digits in UTF-16 without a mark leave every other byte zero.
    int[] zeros = new int[2];
    for (int i = 0; i < start.length; i++) {
      zeros[i % 2] += start[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > start.length / 4) {
      return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    boolean utf8 =
        !StandardCharsets.UTF_8
            .newDecoder()
            .decode(ByteBuffer.wrap(start), CharBuffer.allocate(start.length), false)
            .isError();
    return utf8 ? StandardCharsets.UTF_8 : legacyCharsetOf(start);
  }

  /** Names and numbers are ASCII in every code page, except in WitMotion's Chinese headers. */
  private static Charset legacyCharsetOf(byte[] start) {
    boolean chinese =
        Charset.isSupported("GBK") && new String(start, Charset.forName("GBK")).contains("加速度");
    return Charset.forName(chinese ? "GBK" : "windows-1252");
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i >= bytes.length || bytes[i] != (byte) prefix[i]) {
        return false;
      }
    }
    return true;
  }
}

package org.fallgate.rules.text;

import com.sigpwned.chardet4j.ByteOrderMark;
import com.sigpwned.chardet4j.com.ibm.icu.text.CharsetDetector;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;

/**
 * How a file was saved, as ICU's detector tells it.
 *
 * @param markBytes the length of the byte order mark that stands before the text
 */
public record TextEncoding(Charset charset, int markBytes) {
  /**
   * ICU tells code pages apart by their languages, and so takes a µ among numbers, or a column of
   * names, for another script. Only these are known by their structure. GB18030 is WitMotion's.
   */
  private static final Set<String> TRUSTED = Set.of("UTF-8", "UTF-16LE", "UTF-16BE", "GB18030");

  /** ICU's confidence when nothing speaks for or against an encoding. */
  private static final int NO_EVIDENCE = 10;

  private static final String ANSI = "windows-1252";

  /** The encoding of a file that starts with these bytes. */
  public static TextEncoding of(byte[] start) {
    return marked(start).orElseGet(() -> new TextEncoding(detected(start), 0));
  }

  /** The text of a whole file, in any encoding. */
  public static String decode(byte[] file) {
    return of(file).text(file);
  }

  /**
   * The text of a file that may hold a secret, where no guess will do.
   *
   * @throws CharacterCodingException unless it is UTF-8, or Unicode with a mark
   */
  public static String decodeUnicode(byte[] file) throws CharacterCodingException {
    TextEncoding it = marked(file).orElse(new TextEncoding(StandardCharsets.UTF_8, 0));
    return it.charset.newDecoder().decode(it.afterMark(file)).toString();
  }

  /** For a reader that takes ASCII straight from the bytes. */
  public static InputStream withoutMark(InputStream file) throws IOException {
    return ByteOrderMark.detect(file);
  }

  /** The text of a file, or of its start. */
  public String text(byte[] file) {
    return charset.decode(afterMark(file)).toString();
  }

  /** Takes over a stream that stands at the start of the file. */
  public Reader reader(InputStream file) throws IOException {
    return new InputStreamReader(withoutMark(file), charset);
  }

  private ByteBuffer afterMark(byte[] file) {
    return ByteBuffer.wrap(file).position(markBytes);
  }

  private static Optional<TextEncoding> marked(byte[] start) {
    return ByteOrderMark.detect(start)
        .flatMap(
            mark -> mark.getCharsetIfSupported().map(it -> new TextEncoding(it, mark.length())));
  }

  private static Charset detected(byte[] start) {
    return Charset.forName(
        Arrays.stream(new CharsetDetector().setText(start).detectAll())
            .filter(
                match -> TRUSTED.contains(match.getName()) && match.getConfidence() > NO_EVIDENCE)
            .map(match -> match.getName())
            .findFirst()
            .orElse(ANSI));
  }
}

package org.fallgate.cli.setup;

import com.google.zxing.BarcodeFormat;
import com.google.zxing.EncodeHintType;
import com.google.zxing.WriterException;
import com.google.zxing.common.BitMatrix;
import com.google.zxing.qrcode.QRCodeWriter;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;

/** Asks questions. Where nobody is there to correct an answer, a bad one ends the command. */
public record Terminal(BufferedReader in, PrintWriter out, boolean interactive) {
  private static final int MOST_CHARACTERS = 500;
  private static final int QUIET_MODULES = 4;
  private static final String BLACK_ON_WHITE = "\033[30;107m%s\033[0m";

  public void say(String text) {
    out.println(text);
  }

  /**
   * An empty line gives {@code usual}.
   *
   * @param reader throws {@link BadInputException} with what is wrong with an answer
   */
  <T> T ask(String question, String usual, Function<String, T> reader) {
    while (true) {
      out.print(question + (usual.isEmpty() ? " " : " [" + usual + "] "));
      out.flush();
      String answer = line(question);
      try {
        if (answer.length() > MOST_CHARACTERS || answer.chars().anyMatch(Character::isISOControl)) {
          throw new BadInputException("that is too long, or has a control key in it");
        }
        return reader.apply(answer.isEmpty() ? usual : answer);
      } catch (BadInputException e) {
        if (!interactive) {
          throw new BadInputException("setup: '" + question + "': " + e.getMessage());
        }
        say("Not that: " + e.getMessage() + ".");
      }
    }
  }

  private String line(String question) {
    try {
      String line = in.readLine();
      if (line == null || !interactive) {
        say("");
      }
      if (line == null) {
        throw new BadInputException(
            "setup: the answers ended at '" + question + "'; nothing was changed");
      }
      return line.strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The answer may be empty. */
  String text(String question) {
    return ask(question, "", answer -> answer);
  }

  String required(String question) {
    return ask(
        question,
        "",
        answer ->
            Optional.of(answer)
                .filter(it -> !it.isEmpty())
                .orElseThrow(() -> new BadInputException("it needs an answer")));
  }

  /** The first is the usual one, and the start of a word will do. */
  public String oneOf(String question, String... words) {
    String all = String.join(", ", words);
    return ask(
        question + " (" + all + ")",
        words[0],
        answer ->
            Stream.of(words)
                .filter(it -> it.startsWith(answer.toLowerCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new BadInputException("answer with one of " + all)));
  }

  boolean agrees(String question, boolean usually) {
    return (usually ? oneOf(question, "yes", "no") : oneOf(question, "no", "yes")).equals("yes");
  }

  /** A QR code, two rows of it to a line, and then its text. */
  void showCode(String caption, String text) {
    BitMatrix code;
    try {
      code =
          new QRCodeWriter()
              .encode(
                  text, BarcodeFormat.QR_CODE, 0, 0, Map.of(EncodeHintType.MARGIN, QUIET_MODULES));
    } catch (WriterException e) {
      throw new IllegalStateException("no QR code holds that much", e);
    }
    say("\n" + caption);
    for (int y = 0; y < code.getHeight(); y += 2) {
      StringBuilder line = new StringBuilder();
      for (int x = 0; x < code.getWidth(); x++) {
        boolean lower = y + 1 < code.getHeight() && code.get(x, y + 1);
        line.append(" ▀▄█".charAt((code.get(x, y) ? 1 : 0) + (lower ? 2 : 0)));
      }
      say(interactive ? BLACK_ON_WHITE.formatted(line) : line.toString());
    }
    say(text);
  }
}

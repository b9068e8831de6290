package org.fallgate.simulator.recording.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.fallgate.gateway.BadInputException;

/** Wording that every reader of recordings shares. */
public final class Unreadable {
  private static final int LONGEST_QUOTE = 40;

  private Unreadable() {}

  public static BadInputException file(Path file, IOException cause) {
    return file(file.toString(), cause);
  }

  public static BadInputException file(String file, IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return new BadInputException(file + ": no such file or folder; check the path");
    }
    if (cause instanceof AccessDeniedException) {
      return new BadInputException(file + ": permission denied; make it readable");
    }
    return new BadInputException(
        file + ": cannot be read (" + cause.getMessage() + "); copy or export it again");
  }

  /** Text from a file, made short and safe for one line of a terminal. */
  public static String quoted(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return "'" + shown.replaceAll("\\p{C}", "?") + "'";
  }
}

package org.fallgate.simulator.recording;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.fallgate.simulator.recording.column.MeasuredQuantity;

/** Tells by their names which files hold the other sensors of a recording. */
final class SiblingFiles {
  private static final Pattern START = Pattern.compile("(?<!\\d)(\\d{8})[t_-]?(\\d{6})(?!\\d)");
  private static final DateTimeFormatter DIGITS = DateTimeFormatter.ofPattern("uuuuMMddHHmmss");

  /** Polar's and Movesense's apps name each file for the moment that its own stream began. */
  private static final long FURTHEST_START_S = 5;

  private SiblingFiles() {}

  /** Those among a folder's files that go with one of them, in order of name. */
  static List<String> of(String fileName, List<String> folder) {
    MeasuredQuantity own = MeasuredQuantity.ofFile(fileName);
    return folder.stream()
        .filter(other -> !other.equals(fileName) && MeasuredQuantity.ofFile(other) != null)
        .filter(other -> apartS(fileName, other) <= FURTHEST_START_S)
        .filter(other -> MeasuredQuantity.ofFile(other) != own || apartS(fileName, other) == 0)
        .collect(Collectors.groupingBy(other -> String.valueOf(MeasuredQuantity.ofFile(other))))
        .values()
        .stream()
        .flatMap(alike -> nearest(fileName, alike).stream())
        .sorted(Comparator.naturalOrder())
        .toList();
  }

  private static List<String> nearest(String fileName, List<String> alike) {
    long least = alike.stream().mapToLong(other -> apartS(fileName, other)).min().orElseThrow();
    return alike.stream().filter(other -> apartS(fileName, other) == least).toList();
  }

  /** Between the starts in two names that are otherwise of one recording; else the most. */
  private static long apartS(String one, String other) {
    String first = MeasuredQuantity.recordingOf(one);
    String second = MeasuredQuantity.recordingOf(other);
    if (first.equals(second)) {
      return 0;
    }
    Matcher a = START.matcher(first);
    Matcher b = START.matcher(second);
    if (!a.find() || !b.find()) {
      return Long.MAX_VALUE;
    }
    try {
      long apart = Duration.between(start(a), start(b)).abs().toSeconds();
      return a.replaceFirst("").equals(b.replaceFirst("")) ? apart : Long.MAX_VALUE;
    } catch (DateTimeParseException e) {
      return Long.MAX_VALUE;
    }
  }

  private static LocalDateTime start(Matcher name) {
    return LocalDateTime.parse(name.group(1) + name.group(2), DIGITS);
  }
}

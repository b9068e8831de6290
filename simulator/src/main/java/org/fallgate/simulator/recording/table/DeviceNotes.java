package org.fallgate.simulator.recording.table;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.clock.ClockTimes;
import org.fallgate.simulator.recording.clock.RecordingStart;
import org.fallgate.simulator.recording.text.NumberParser;
import org.jspecify.annotations.Nullable;

/**
 * The lines that a device's software writes above its samples.
 *
 * @param name the file's, for messages
 */
public record DeviceNotes(String name, String text) {
  private static final Pattern ACTIGRAPH = Pattern.compile("(?i)Created By ActiGraph");
  private static final Pattern GENEACTIV = Pattern.compile("(?i)Device Type\\W+GENEActiv");
  private static final Pattern EPOCHS =
      Pattern.compile("(?i)Epoch Period \\(hh:mm:ss\\)\\W+[0:]*[1-9]");
  private static final Pattern START =
      Pattern.compile("(?s)date format (\\S+).*Start Time\\W+([\\d:]+).*Start Date\\W+([-\\d./]+)");
  private static final Pattern PAGES = Pattern.compile("(?m)^(Number of Pages|Page Time):");
  private static final Pattern RATE =
      Pattern.compile(
          "(?i)(?:ActiGraph.* at|(?:sampl(?:e|ing)|output|update|measurement)[ _]?(?:rate|frequency))"
              + "[\\h\"',;:=|]+(\\d+(?:[.,]\\d+)?)\\h*Hz");

  /** Whether they come from software that may write no header. */
  public boolean isKnown() {
    return has(ACTIGRAPH) || has(GENEACTIV);
  }

  /** The first columns of that software's rows; empty if the software is not known. */
  public List<String> columns(List<String> firstRow) {
    if (!isKnown()) {
      return List.of();
    }
    if (ClockTimes.isClock(firstRow.get(0))) {
      return List.of("t", "ax", "ay", "az");
    }
    return has(ACTIGRAPH) && firstRow.size() == 3 ? List.of("ax", "ay", "az") : List.of();
  }

  /** ActiGraph's rows may have no times, and its notes say when they began. */
  public Optional<RecordingStart> start() {
    Matcher start = START.matcher(text);
    if (!start.find()) {
      return Optional.empty();
    }
    try {
      DateTimeFormatter format = DateTimeFormatter.ofPattern(start.group(1) + " H:mm:ss");
      return Optional.of(
          new RecordingStart(
              LocalDateTime.parse(start.group(3) + " " + start.group(2), format), true, false));
    } catch (IllegalArgumentException | DateTimeException e) {
      return Optional.empty();
    }
  }

  public @Nullable Double rateHz() {
    Matcher rate = RATE.matcher(text);
    double hz = rate.find() ? NumberParser.orNaN(rate.group(1)) : 0;
    return hz > 0 ? hz : null;
  }

  /**
   * @throws BadInputException if they announce something other than rows of samples
   */
  public void requireSamples() {
    if (has(ACTIGRAPH) && has(EPOCHS)) {
      throw new BadInputException(
          name
              + ": holds activity counts per epoch, not accelerations; export the raw data as CSV");
    }
    if (has(GENEACTIV) && has(PAGES)) {
      throw new BadInputException(
          name + ": is GENEActiv's binary format; convert it to CSV in the GENEActiv software");
    }
  }

  private boolean has(Pattern pattern) {
    return pattern.matcher(text).find();
  }
}

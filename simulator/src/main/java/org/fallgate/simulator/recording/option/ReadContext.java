package org.fallgate.simulator.recording.option;

import java.util.function.Consumer;
import org.fallgate.simulator.recording.clock.RecordingStart;

/**
 * What the readers of one recording share.
 *
 * @param labelled whether the options come from a row of labels.csv, and not from flags
 * @param warnings hears of what is read in spite of a doubt, a line at a time
 * @param start hears, before any sample, when a file says that it began
 */
public record ReadContext(
    ReadOptions options,
    boolean labelled,
    Consumer<String> warnings,
    Consumer<RecordingStart> start) {

  /** How to give an option, as the end of a sentence. An empty value stands for a switch. */
  public String advice(ReadOption option, String value) {
    if (labelled) {
      return "put %s in a column '%s' of labels.csv"
          .formatted(value.isEmpty() ? "yes" : value, option.column());
    }
    return ("pass " + option.flag() + " " + value).strip();
  }

  /** Says that an option was given, and the file overrules it. */
  public void unused(String place, ReadOption option, String why) {
    warn(
        place,
        (labelled ? "the column '" + option.column() + "' of labels.csv" : option.flag())
            + " is not used, since "
            + why);
  }

  public void warn(String place, String doubt) {
    warnings.accept(place + ": " + doubt);
  }
}

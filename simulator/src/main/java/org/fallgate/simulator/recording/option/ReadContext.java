package org.fallgate.simulator.recording.option;

import java.util.function.Consumer;

/**
 * What the readers of one recording share.
 *
 * @param labelled whether the options come from a row of labels.csv, and not from flags
 * @param warnings hears of what is read in spite of a doubt, a line at a time
 */
public record ReadContext(ReadOptions options, boolean labelled, Consumer<String> warnings) {

  /** How to give an option, as the end of a sentence. An empty value stands for a switch. */
  public String advice(ReadOption option, String value) {
    if (labelled) {
      return "put %s in a column '%s' of labels.csv"
          .formatted(value.isEmpty() ? "yes" : value, option.column());
    }
    return ("pass " + option.flag() + " " + value).strip();
  }

  public void warn(String place, String doubt) {
    warnings.accept(place + ": " + doubt);
  }
}

package org.fallgate.simulator.evaluation;

import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/**
 * A radio gap that is cut into each recording. A fall loses the rows in this span around its
 * impact; any other recording loses the second around its largest acceleration.
 *
 * @param fromSeconds from the impact, negative before it
 */
public record Dropout(double fromSeconds, double toSeconds) {
  private static final Dropout WITHOUT_A_FALL = new Dropout(-0.5, 0.5);
  private static final Pattern SPAN = Pattern.compile("([-+]?\\d*\\.?\\d+)[,:]([-+]?\\d*\\.?\\d+)");

  /** Reads a span such as {@code -0.5,0.5}, or throws {@link BadInputException}. */
  public static Dropout parse(String text) {
    Matcher span = SPAN.matcher(text.strip());
    if (span.matches() && Double.parseDouble(span.group(1)) < Double.parseDouble(span.group(2))) {
      return new Dropout(Double.parseDouble(span.group(1)), Double.parseDouble(span.group(2)));
    }
    throw new BadInputException(
        "--gap: '"
            + text
            + "' is not a span; give its start and end in seconds from the impact, like -0.5,0.5");
  }

  /** {@code impactT} is null for a recording that holds no fall. */
  public List<Sample> cut(List<Sample> samples, @Nullable Double impactT) {
    if (impactT == null) {
      return samples.stream()
          .filter(sample -> Double.isFinite(sample.magnitudeG()))
          .max(Comparator.comparingDouble(Sample::magnitudeG))
          .map(peak -> WITHOUT_A_FALL.cut(samples, peak.t()))
          .orElse(samples);
    }
    return samples.stream()
        .filter(sample -> sample.t() < impactT + fromSeconds || sample.t() > impactT + toSeconds)
        .toList();
  }
}

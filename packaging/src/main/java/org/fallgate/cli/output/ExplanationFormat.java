package org.fallgate.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.fallgate.gateway.trace.Trace;
import org.fallgate.rules.Explanation;
import org.fallgate.rules.Explanation.Margin;
import org.fallgate.rules.Threshold;
import org.jspecify.annotations.Nullable;

/**
 * Why one recording raised what it did. As it stands it is the JSON, and {@link #text} is for
 * people.
 *
 * @param stop the stage that kept a fall from being raised, if none was
 */
record ExplanationFormat(
    String recording, List<Why> alerts, @Nullable Explanation stop, List<Explanation> stages) {
  record Why(String alert, double t, List<Explanation.Cause> causes) {
    static Why of(Trace.Raised raised) {
      return new Why(raised.decision().type(), raised.decision().t(), raised.causes());
    }
  }

  List<String> text() {
    List<String> lines = new ArrayList<>();
    String file = "";
    for (Explanation stage : stages) {
      if (!stage.file().equals(file)) {
        file = stage.file();
        lines.add("  " + file);
      }
      add(stage, lines);
    }
    // The answers come last, where a terminal leaves them in sight.
    for (Why why : alerts) {
      lines.add(String.format(Locale.ROOT, "  Why %s at %.2f s:", why.alert, why.t));
      for (Explanation.Cause cause : why.causes) {
        lines.add("    %-20s %s:%d".formatted(cause.rule(), cause.file(), cause.line()));
        cause.margins().forEach(it -> lines.add(" ".repeat(27) + describe(it, "with %s to spare")));
      }
    }
    if (stop != null) {
      lines.add("  No fall, because it stopped at this stage in " + stop.file() + ":");
      add(stop, lines);
    }

    return lines;
  }

  private static void add(Explanation stage, List<String> lines) {
    lines.add("    %-20s %s".formatted(stage.rule(), summary(stage)));
    stage.misses().forEach(it -> lines.add(" ".repeat(27) + "needs " + describe(it, "off by %s")));
  }

  private static String summary(Explanation stage) {
    String when = stage.t() == null ? "" : String.format(Locale.ROOT, " at %.2f s", stage.t());
    if (stage.matches() == 1) {
      return "matched once" + when;
    }
    if (stage.matches() > 1) {
      return "matched " + stage.matches() + " times" + (when.isEmpty() ? "" : ", first" + when);
    }
    return stage.misses().isEmpty()
        ? "not reached: what it waits for never came"
        : "missed; closest" + when;
  }

  private static String describe(Margin miss, String gap) {
    Double value = miss.value();
    Double limit = miss.limit();
    Double margin = miss.margin();
    if (value == null || limit == null || margin == null) {
      return miss.condition();
    }
    return ("%s: was %s against %s, " + gap)
        .formatted(miss.condition(), brief(value), brief(limit), brief(margin));
  }

  private static String brief(double value) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    double rounded = Math.round(value * 1e4) / 1e4;
    return Threshold.plain(BigDecimal.valueOf(rounded).round(new MathContext(4)).doubleValue());
  }
}

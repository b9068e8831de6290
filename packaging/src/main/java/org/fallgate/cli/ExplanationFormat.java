package org.fallgate.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.fallgate.rules.Explanation;
import org.fallgate.rules.Explanation.Miss;
import org.fallgate.rules.Threshold;

/** How each stage of the rules fared on one recording, for people or for programs. */
final class ExplanationFormat {
  private ExplanationFormat() {}

  record Entry(String recording, List<Explanation> stages) {}

  static String json(String recording, List<Explanation> stages) {
    return JsonLines.line(new Entry(recording, stages));
  }

  static List<String> text(List<Explanation> stages) {
    List<String> lines = new ArrayList<>();
    String file = "";
    for (Explanation stage : stages) {
      if (!stage.file().equals(file)) {
        file = stage.file();
        lines.add("  " + file);
      }
      lines.add("    %-20s %s".formatted(stage.rule(), summary(stage)));
      stage.misses().forEach(miss -> lines.add(" ".repeat(27) + "needs " + describe(miss)));
    }
    return lines;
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

  private static String describe(Miss miss) {
    Double value = miss.value();
    Double limit = miss.limit();
    Double margin = miss.margin();
    if (value == null || limit == null || margin == null) {
      return miss.condition();
    }
    return "%s: was %s against %s, off by %s"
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

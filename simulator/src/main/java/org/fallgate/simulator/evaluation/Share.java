package org.fallgate.simulator.evaluation;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** A count out of a total, with its 95% Wilson interval as shares from 0 to 1. */
public record Share(int count, int of, double low, double high) {
  private static final double Z = 1.96;

  static <T> Share among(List<T> items, Predicate<T> test) {
    return wilson((int) items.stream().filter(test).count(), items.size());
  }

  static Share wilson(int count, int of) {
    if (of == 0) {
      return new Share(0, 0, 0, 1);
    }
    double centre = count + Z * Z / 2;
    double spread = Z * Math.sqrt((double) count * (of - count) / of + Z * Z / 4);
    double total = of + Z * Z;
    return new Share(
        count, of, Math.max(0, (centre - spread) / total), Math.min(1, (centre + spread) / total));
  }

  public double percent() {
    return of == 0 ? 0 : 100.0 * count / of;
  }

  /** Such as {@code 97/100}. */
  public String brief() {
    return of == 0 ? "-" : count + "/" + of;
  }

  /** Such as {@code 97/100, 97.0% (91.5–99.0)}. */
  public String text() {
    return of == 0
        ? "-"
        : String.format(
            Locale.ROOT, "%s, %.1f%% (%.1f–%.1f)", brief(), percent(), 100 * low, 100 * high);
  }
}

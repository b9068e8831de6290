package org.fallgate.rules.compile;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;

/** Turns a word that is not known into advice. */
public final class Suggestions {
  private Suggestions() {}

  /** The likeliest known word as a question, or else all of them. */
  public static String advice(String word, Collection<String> known) {
    return suggestion(word, known)
        .orElse(known.isEmpty() ? "define it first" : "use one of " + String.join(", ", known));
  }

  static Optional<String> suggestion(String word, Collection<String> known) {
    String lower = word.toLowerCase(Locale.ROOT);
    ToIntFunction<String> distance = other -> edits(lower, other.toLowerCase(Locale.ROOT));
    return known.stream()
        .min(Comparator.comparingInt(distance))
        .filter(best -> distance.applyAsInt(best) <= Math.max(2, best.length() / 3))
        // A name without its unit, such as "tiltUpright", is far by edits.
        .or(
            () ->
                known.stream()
                    .filter(it -> word.length() > 3 && it.startsWith(word))
                    .min(Comparator.comparingInt(String::length)))
        .map(best -> "did you mean '" + best + "'?");
  }

  /** The Levenshtein distance. */
  private static int edits(String from, String to) {
    int[] row = new int[to.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}

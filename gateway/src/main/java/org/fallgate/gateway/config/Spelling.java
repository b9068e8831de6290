package org.fallgate.gateway.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Turns a word that is not known into advice. */
final class Spelling {
  private Spelling() {}

  static String advice(String word, Collection<String> known) {
    String lower = word.toLowerCase(Locale.ROOT);
    return known.stream()
        .min(Comparator.comparingInt(candidate -> edits(lower, candidate)))
        .filter(best -> edits(lower, best) <= Math.max(2, best.length() / 3))
        .map(best -> "did you mean '" + best + "'?")
        .orElse(known.isEmpty() ? "define it first" : "use one of " + String.join(", ", known));
  }

  /** The Levenshtein distance. */
  private static int edits(String from, String to) {
    int[] row = new int[to.length() + 1];
    java.util.Arrays.setAll(row, j -> j);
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

package org.fallgate.rules;

import java.util.Collection;
import org.fallgate.rules.compile.Suggestions;

/** Turns a word that is not known into advice. */
public final class Spelling {
  private Spelling() {}

  /** The likeliest known word as a question, or else all of them. */
  public static String advice(String word, Collection<String> known) {
    return Suggestions.advice(word, known);
  }
}

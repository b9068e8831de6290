package org.fallgate.rules.event;

import java.util.List;

/** A model's answer to a {@code Classify} event. */
public final class Verdict {
  private final double t;
  private final String model;
  private final List<String> classes;
  private final float[] probabilities;

  public Verdict(double t, String model, List<String> classes, float[] probabilities) {
    this.t = t;
    this.model = model;
    this.classes = classes;
    this.probabilities = probabilities;
  }

  /** The answer when the model could not be run: every probability is zero. */
  public static Verdict failure(double t, String model) {
    return new Verdict(t, model, List.of(), new float[0]);
  }

  /** When the classified window ended. */
  public double getT() {
    return t;
  }

  public String getModel() {
    return model;
  }

  public List<String> classes() {
    return classes;
  }

  public boolean isFailed() {
    return classes.isEmpty();
  }

  /** In EPL, {@code probability('fall')}. Zero for a class that the model does not have. */
  public double getProbability(String label) {
    int index = classes.indexOf(label);
    return index < 0 ? 0 : probabilities[index];
  }

  /** The most likely class; empty after a failure. */
  public String getLabel() {
    String best = "";
    for (String label : classes) {
      if (getProbability(label) > getProbability(best)) {
        best = label;
      }
    }
    return best;
  }

  /** The probability of the most likely class. */
  public double getConfidence() {
    return getProbability(getLabel());
  }
}

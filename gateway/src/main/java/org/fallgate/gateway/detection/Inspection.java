package org.fallgate.gateway.detection;

import java.util.List;
import java.util.Map;
import org.fallgate.rules.Rule;
import org.jspecify.annotations.Nullable;

/**
 * What an installer needs to see of one wearer's detection.
 *
 * @param reloadWaiting newer rules or parameters will be taken up once the wearer is calm
 * @param signals each signal over the newest second of samples; empty before the first
 */
public record Inspection(
    WearerSetup setup,
    String rulesVersion,
    boolean reloadWaiting,
    Map<String, Reading> signals,
    List<Limit> parameters,
    List<Rule> rules) {

  /** A signal's newest value, and its extremes, since a blow is over between two looks. */
  public record Reading(float now, float min, float max) {}

  /**
   * A parameter as it is in force.
   *
   * @param usual its value under the wearer's preset, with no override
   * @param signal the signal that a rule compares it with, if one does so directly
   */
  public record Limit(
      String name,
      double value,
      double usual,
      double min,
      double max,
      String unit,
      String description,
      @Nullable String signal) {}
}

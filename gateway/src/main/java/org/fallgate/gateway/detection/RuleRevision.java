package org.fallgate.gateway.detection;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fallgate.rules.RuleSession;
import org.fallgate.rules.RuleSet;
import org.fallgate.rules.Threshold;

/**
 * One wearer's rules and their values. Where only values differ, two revisions share a session.
 *
 * @param detectors where the models come from
 */
public record RuleRevision(
    Detectors detectors,
    WearerSetup setup,
    RuleSet rules,
    Map<String, Double> values,
    RuleSession session) {

  /** The value in force; empty if these rules have no such parameter. */
  public Optional<Double> parameter(String name) {
    return Optional.ofNullable(rules.thresholds().get(name)).map(this::value);
  }

  public List<Inspection.Limit> limits() {
    return rules.thresholds().values().stream().map(this::limit).toList();
  }

  private Inspection.Limit limit(Threshold it) {
    double usual = it.under(setup.preset());
    return new Inspection.Limit(
        it.name(), value(it), usual, it.min(), it.max(), it.unit(), it.description(), it.signal());
  }

  private double value(Threshold threshold) {
    return values.getOrDefault(threshold.name(), threshold.under(setup.preset()));
  }
}

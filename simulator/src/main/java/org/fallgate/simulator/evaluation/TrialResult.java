package org.fallgate.simulator.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.simulator.recording.dataset.Kind;

/**
 * What the gateway decided on one trial.
 *
 * @param set the dataset, with the placement if that is not the waist
 * @param canWarn the sensor is at the waist, and has a gyroscope
 * @param impactT NaN unless the trial is a fall
 */
public record TrialResult(
    String set,
    String file,
    boolean canWarn,
    String activity,
    String ageGroup,
    Kind kind,
    double seconds,
    double impactT,
    long inferences,
    List<Decision> decisions) {

  private static final double WARNED_WITHIN_S = 1.5;
  private static final double CONFIRMED_FROM_S = -1;
  private static final double CONFIRMED_UNTIL_S = 5;

  /** From the first warning in the 1.5 s before the impact to the impact. */
  public OptionalDouble leadMs() {
    return times(AlertTypes.PRE_IMPACT)
        .map(t -> impactT - t)
        .filter(lead -> lead >= 0 && lead <= WARNED_WITHIN_S)
        .map(lead -> lead * 1000)
        .findFirst();
  }

  /** From the impact to the first fall alert between 1 s before it and 5 s after it. */
  public OptionalDouble confirmationDelayMs() {
    return times(AlertTypes.FALL)
        .map(t -> t - impactT)
        .filter(delay -> delay >= CONFIRMED_FROM_S && delay <= CONFIRMED_UNTIL_S)
        .map(delay -> delay * 1000)
        .findFirst();
  }

  public long count(String type) {
    return times(type).count();
  }

  /** What went wrong, in words; empty if nothing did. */
  public List<String> errors() {
    List<String> errors = new ArrayList<>();
    if (kind == Kind.FALL) {
      addIf(errors, canWarn && leadMs().isEmpty(), "not warned");
      addIf(errors, confirmationDelayMs().isEmpty(), "not confirmed");
      addIf(errors, count(AlertTypes.PRE_IMPACT) > 1, "warned twice");
      addIf(errors, count(AlertTypes.FALL) > 1, "confirmed twice");
    } else {
      addIf(errors, count(AlertTypes.PRE_IMPACT) > 0, "false warning");
      addIf(errors, count(AlertTypes.FALL) > 0, "false fall");
    }
    boolean nearFall = count(AlertTypes.NEAR_FALL) > 0;
    addIf(errors, nearFall && kind != Kind.NEAR_FALL, "false near-fall");
    addIf(errors, !nearFall && kind == Kind.NEAR_FALL, "near-fall not found");
    addIf(errors, count(AlertTypes.SENSOR_FAULT) > 0, "sensor fault");
    return errors;
  }

  private static void addIf(List<String> errors, boolean happened, String error) {
    if (happened) {
      errors.add(error);
    }
  }

  private DoubleStream times(String type) {
    return decisions.stream().filter(it -> it.type().equals(type)).mapToDouble(Decision::t);
  }

  public ActivityGroup group() {
    return ActivityGroup.of(kind, activity);
  }
}

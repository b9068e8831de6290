package org.fallgate.simulator.evaluation;

import java.util.List;
import java.util.OptionalDouble;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.simulator.recording.dataset.Kind;
import org.jspecify.annotations.Nullable;

/**
 * Events counted over some trials. "False" counts trials without a fall, near-falls among them;
 * false near-falls count daily activity only. A rate is null where there are no such hours.
 *
 * @param warnedInTime with the 130 ms that an airbag needs
 * @param hoursWithoutFalls the time over which false warnings and false falls are counted
 * @param falseNearFallsPerHour over the hours of daily activity
 */
public record Score(
    Share warned,
    Share warnedInTime,
    @Nullable Double meanLeadMs,
    Share falselyWarned,
    @Nullable Double falseWarningsPerHour,
    Share confirmed,
    @Nullable Double longestConfirmationMs,
    Share falselyConfirmed,
    @Nullable Double falseFallsPerHour,
    Share nearFallsFound,
    Share falseNearFalls,
    double hoursWithoutFalls,
    @Nullable Double falseNearFallsPerHour) {

  private static final double AIRBAG_MS = 130;

  public static Score of(List<TrialResult> results) {
    List<TrialResult> falls = ofKind(results, Kind.FALL);
    List<TrialResult> others = results.stream().filter(it -> it.kind() != Kind.FALL).toList();
    List<TrialResult> daily = ofKind(results, Kind.DAILY);
    return new Score(
        Share.among(falls, it -> it.leadMs().isPresent()),
        Share.among(falls, it -> it.leadMs().orElse(0) >= AIRBAG_MS),
        boxed(falls.stream().flatMapToDouble(it -> it.leadMs().stream()).average()),
        raising(others, AlertTypes.PRE_IMPACT),
        perHour(others, AlertTypes.PRE_IMPACT),
        Share.among(falls, it -> it.confirmationDelayMs().isPresent()),
        boxed(falls.stream().flatMapToDouble(it -> it.confirmationDelayMs().stream()).max()),
        raising(others, AlertTypes.FALL),
        perHour(others, AlertTypes.FALL),
        raising(ofKind(results, Kind.NEAR_FALL), AlertTypes.NEAR_FALL),
        raising(daily, AlertTypes.NEAR_FALL),
        hours(others),
        perHour(daily, AlertTypes.NEAR_FALL));
  }

  private static List<TrialResult> ofKind(List<TrialResult> results, Kind kind) {
    return results.stream().filter(it -> it.kind() == kind).toList();
  }

  private static Share raising(List<TrialResult> results, String type) {
    return Share.among(results, it -> it.count(type) > 0);
  }

  private static double hours(List<TrialResult> results) {
    return results.stream().mapToDouble(TrialResult::seconds).sum() / 3600;
  }

  private static @Nullable Double perHour(List<TrialResult> results, String type) {
    double hours = hours(results);
    return hours == 0
        ? null
        : Double.valueOf(results.stream().mapToLong(it -> it.count(type)).sum() / hours);
  }

  private static @Nullable Double boxed(OptionalDouble value) {
    return value.isPresent() ? Double.valueOf(value.getAsDouble()) : null;
  }
}

package org.fallgate.gateway.incident;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.fallgate.gateway.config.Config;

/**
 * How far one fall has been escalated. It runs on the steady clock, so setting the time moves no
 * timer. Owned by the incident thread.
 */
final class Escalation {
  /** After an hour, reminders slow down, or they would use up ntfy.sh's 250 messages a day. */
  private static final long PATIENCE_MS = Duration.ofHours(1).toMillis();

  private static final long SLOW_REPEAT_MS = Duration.ofMinutes(15).toMillis();

  /**
   * What survives a restart. Times but the last count from the fall.
   *
   * @param stepsDoneMs steps up to this delay have been taken
   */
  record Saved(
      long elapsedMs, long stepsDoneMs, long remindedMs, List<String> told, long savedEpochMs) {}

  private final long startMs;
  private final Set<String> told;
  private long stepsDoneMs;
  private long remindedMs;

  private Escalation(long startMs, long stepsDoneMs, long remindedMs, List<String> told) {
    this.startMs = startMs;
    this.stepsDoneMs = stepsDoneMs;
    this.remindedMs = remindedMs;
    this.told = new LinkedHashSet<>(told);
  }

  static Escalation startingAt(long steadyMs) {
    return new Escalation(steadyMs, -1, 0, List.of());
  }

  /**
   * Only the wall clock knows how long the hub was off. If it has gone back, that time counts as
   * none; if it has leapt ahead, people are told early, which is the safe mistake.
   */
  static Escalation resume(Saved saved, long steadyMs, long epochMs) {
    long elapsedMs = saved.elapsedMs() + Math.max(0, epochMs - saved.savedEpochMs());
    return new Escalation(
        steadyMs - elapsedMs, saved.stepsDoneMs(), saved.remindedMs(), saved.told());
  }

  Saved save(long steadyMs, long epochMs) {
    return new Saved(elapsedMs(steadyMs), stepsDoneMs, remindedMs, told(), epochMs);
  }

  long elapsedMs(long steadyMs) {
    return steadyMs - startMs;
  }

  List<String> told() {
    return List.copyOf(told);
  }

  /** False only if no step or reminder has come due since {@link #due} was last asked. */
  boolean mayBeDue(Config.Escalation plan, long steadyMs) {
    long elapsedMs = elapsedMs(steadyMs);
    for (Config.Step step : plan.steps()) {
      long afterMs = step.after().toMillis();
      if (afterMs > stepsDoneMs && afterMs <= elapsedMs) {
        return true;
      }
    }
    return elapsedMs - remindedMs >= plan.repeatEvery().toMillis();
  }

  /** The channels to tell now, which from then on count as told. */
  Set<String> due(Config.Escalation plan, long steadyMs, boolean upAgain) {
    long elapsedMs = elapsedMs(steadyMs);
    Set<String> due = new LinkedHashSet<>();
    Set<String> reached = new LinkedHashSet<>();
    for (Config.Step step : plan.steps()) {
      long afterMs = step.after().toMillis();
      if (afterMs <= Math.max(elapsedMs, stepsDoneMs)) {
        reached.addAll(step.channels());
        // A channel that is new in the config is told even though its step has passed.
        step.channels().stream()
            .filter(channel -> afterMs > stepsDoneMs || !told.contains(channel))
            .forEach(due::add);
      }
    }
    stepsDoneMs = Math.max(stepsDoneMs, elapsedMs);
    long repeatMs = plan.repeatEvery().toMillis();
    if (upAgain || elapsedMs > PATIENCE_MS) {
      repeatMs = Math.max(repeatMs, SLOW_REPEAT_MS);
    }
    if (told.isEmpty() || elapsedMs - remindedMs >= repeatMs) {
      remindedMs = elapsedMs;
      due.addAll(reached);
    }
    told.addAll(due);
    return due;
  }

  /** Takes every remaining step now, and returns all the channels. */
  List<String> everyone(Config.Escalation plan, long steadyMs) {
    plan.steps().forEach(step -> told.addAll(step.channels()));
    stepsDoneMs = Long.MAX_VALUE;
    remindedMs = elapsedMs(steadyMs);
    return told();
  }
}

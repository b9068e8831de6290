package org.fallgate.gateway.incident;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.fallgate.gateway.config.Config;
import org.jspecify.annotations.Nullable;

/**
 * How far one fall has been escalated. It runs on the steady clock, so setting the time moves no
 * timer. Owned by the incident thread.
 */
final class Escalation {
  /** After an hour, reminders slow down, or they would use up ntfy.sh's 250 messages a day. */
  private static final long PATIENCE_MS = Duration.ofHours(1).toMillis();

  private static final long UNREACHED_MS = Duration.ofMinutes(1).toMillis();

  private static final long SLOW_REPEAT_MS = Duration.ofMinutes(15).toMillis();

  /**
   * What survives a restart. Times but the last count from the fall.
   *
   * @param stepsDoneMs steps up to this delay have been taken
   * @param steppedMs when the latest step was taken
   * @param unreached null in format 1
   */
  record Saved(
      long elapsedMs,
      long stepsDoneMs,
      long remindedMs,
      List<String> told,
      long steppedMs,
      @Nullable List<String> unreached,
      long savedEpochMs) {}

  private final long startMs;
  private final Set<String> told;

  /** The channels that have been told, and have not taken the message. */
  private final Set<String> unreached = new LinkedHashSet<>();

  private long steppedMs;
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
    Escalation resumed =
        new Escalation(steadyMs - elapsedMs, saved.stepsDoneMs(), saved.remindedMs(), saved.told());
    resumed.steppedMs = saved.steppedMs();
    resumed.unreached.addAll(Objects.requireNonNullElse(saved.unreached(), List.of()));
    return resumed;
  }

  Saved save(long steadyMs, long epochMs) {
    return new Saved(
        elapsedMs(steadyMs),
        stepsDoneMs,
        remindedMs,
        told(),
        steppedMs,
        List.copyOf(unreached),
        epochMs);
  }

  long elapsedMs(long steadyMs) {
    return steadyMs - startMs;
  }

  List<String> told() {
    return List.copyOf(told);
  }

  /** Says that a channel has taken a call for help. */
  void reached(String channel) {
    unreached.remove(channel);
  }

  /** Has each channel told again that was never reached and has no message on its way. */
  void retell(Predicate<String> onItsWay) {
    told.removeIf(channel -> unreached.contains(channel) && !onItsWay.test(channel));
  }

  /**
   * The delay up to which steps are due. That is the time since the fall, unless the latest step
   * has got through to nobody for a minute, which brings the next one forward.
   */
  private long horizonMs(Config.Escalation plan, long elapsedMs) {
    long latestMs = -1;
    long nextMs = -1;
    for (Config.Step step : plan.steps()) {
      long afterMs = step.after().toMillis();
      if (afterMs > stepsDoneMs) {
        nextMs = afterMs;
        break;
      }
      latestMs = afterMs;
    }
    Duration latest = Duration.ofMillis(latestMs);
    boolean stuck =
        elapsedMs - steppedMs >= UNREACHED_MS
            && plan.essentialSteps().stream()
                .anyMatch(
                    step -> step.after().equals(latest) && unreached.containsAll(step.channels()));
    return stuck ? Math.max(elapsedMs, nextMs) : elapsedMs;
  }

  /** The channels to tell now, which from then on count as told. */
  Set<String> due(Config.Escalation plan, long steadyMs, boolean upAgain) {
    long elapsedMs = elapsedMs(steadyMs);
    long horizonMs = horizonMs(plan, elapsedMs);
    Set<String> due = new LinkedHashSet<>();
    Set<String> reached = new LinkedHashSet<>();
    for (Config.Step step : plan.steps()) {
      long afterMs = step.after().toMillis();
      if (afterMs <= Math.max(horizonMs, stepsDoneMs)) {
        reached.addAll(step.channels());
        // A channel that is new in the config is told even though its step has passed.
        step.channels().stream()
            .filter(channel -> afterMs > stepsDoneMs || !told.contains(channel))
            .forEach(due::add);
      }
    }
    stepsDoneMs = Math.max(stepsDoneMs, horizonMs);
    steppedMs = due.isEmpty() ? steppedMs : elapsedMs;
    unreached.addAll(due);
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

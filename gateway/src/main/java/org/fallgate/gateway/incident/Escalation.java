package org.fallgate.gateway.incident;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.fallgate.gateway.config.Config;
import org.jspecify.annotations.Nullable;

/**
 * How far one incident has been escalated, and its timers. It runs on the steady clock, so setting
 * the time moves no timer. Owned by the incident thread.
 */
public final class Escalation {
  /** After an hour, reminders slow down. */
  private static final long PATIENCE_MS = Duration.ofHours(1).toMillis();

  private static final long UNREACHED_MS = Duration.ofMinutes(1).toMillis();

  private static final long NEW_PRESS_MS = Duration.ofMinutes(1).toMillis();
  private static final long LONGEST_SILENCE_MS = Duration.ofHours(1).toMillis();
  private static final long SLOW_REPEAT_MS = Duration.ofMinutes(15).toMillis();

  /**
   * What survives a restart. Times but the last count from the fall.
   *
   * @param stepsDoneMs steps up to this delay have been taken; it counts from {@code stepsFromMs}
   * @param steppedMs when the latest step was taken
   * @param unreached null in format 1
   * @param windowMs the cancel window while it runs, and otherwise 0
   * @param stepsFromMs where the steps' delays count from
   * @param openedMs when it last opened
   * @param reminders how many each channel has had since then; null before format 3
   * @param pressedMs when a press for help last had people called
   * @param lastCallMs when any channel was last sent a call
   */
  public record Saved(
      long elapsedMs,
      long stepsDoneMs,
      long remindedMs,
      List<String> told,
      long steppedMs,
      @Nullable List<String> unreached,
      long windowMs,
      long stepsFromMs,
      long openedMs,
      long answeredMs,
      @Nullable Map<String, Integer> reminders,
      long pressedMs,
      long lastCallMs,
      long savedEpochMs) {}

  private final long startMs;
  private final Set<String> told;

  /** The channels that have been told, and have not taken the message. */
  private final Set<String> unreached = new LinkedHashSet<>();

  /** Those of them that will not take it. After a restart they are asked, and say so, again. */
  private final Set<String> refused = new HashSet<>();

  private final Map<String, Integer> reminders = new TreeMap<>();
  private long pressedMs;
  private long lastCallMs;
  private long windowMs;
  private long stepsFromMs;
  private long openedMs;
  private long answeredMs;
  private long steppedMs;
  private long stepsDoneMs;
  private long remindedMs;

  private Escalation(long startMs, long stepsDoneMs, long remindedMs, List<String> told) {
    this.startMs = startMs;
    this.stepsDoneMs = stepsDoneMs;
    this.remindedMs = remindedMs;
    this.told = new LinkedHashSet<>(told);
  }

  public static Escalation startingAt(long steadyMs) {
    return new Escalation(steadyMs, -1, 0, List.of());
  }

  /**
   * Only the wall clock knows how long the hub was off. If it has gone back, that time counts as
   * none; if it has leapt ahead, people are told early, which is the safe mistake.
   */
  public static Escalation resume(Saved saved, long steadyMs, long epochMs) {
    long elapsedMs = saved.elapsedMs() + Math.max(0, epochMs - saved.savedEpochMs());
    Escalation resumed =
        new Escalation(steadyMs - elapsedMs, saved.stepsDoneMs(), saved.remindedMs(), saved.told());
    resumed.steppedMs = saved.steppedMs();
    resumed.unreached.addAll(Objects.requireNonNullElse(saved.unreached(), List.of()));
    resumed.windowMs = saved.windowMs();
    resumed.stepsFromMs = saved.stepsFromMs();
    resumed.openedMs = saved.openedMs();
    resumed.answeredMs = saved.answeredMs();
    resumed.pressedMs = saved.pressedMs();
    resumed.lastCallMs = saved.lastCallMs();
    resumed.reminders.putAll(Objects.requireNonNullElse(saved.reminders(), Map.of()));
    return resumed;
  }

  public Saved save(long steadyMs, long epochMs) {
    return new Saved(
        elapsedMs(steadyMs),
        stepsDoneMs,
        remindedMs,
        told(),
        steppedMs,
        List.copyOf(unreached),
        windowMs,
        stepsFromMs,
        openedMs,
        answeredMs,
        new TreeMap<>(reminders),
        pressedMs,
        lastCallMs,
        epochMs);
  }

  public long elapsedMs(long steadyMs) {
    return steadyMs - startMs;
  }

  public List<String> told() {
    return List.copyOf(told);
  }

  /** Holds every step back while the resident is asked whether they are all right. */
  public void askFirst(Duration window) {
    windowMs = window.toMillis();
  }

  public boolean asking() {
    return windowMs > 0;
  }

  /** The cancel window, while it runs. */
  public Optional<Duration> window() {
    return asking() ? Optional.of(Duration.ofMillis(windowMs)) : Optional.empty();
  }

  public boolean askedLongEnough(long steadyMs) {
    return elapsedMs(steadyMs) >= windowMs;
  }

  /** The steps count from the end of the window, even if the hub was off by then. */
  public void stopAsking(long steadyMs) {
    stepsFromMs = Math.min(windowMs, elapsedMs(steadyMs));
    windowMs = 0;
  }

  public void answered(long steadyMs) {
    answeredMs = elapsedMs(steadyMs);
  }

  public long sinceAnswerMs(long steadyMs) {
    return elapsedMs(steadyMs) - answeredMs;
  }

  /**
   * The incident has opened again. Reminders start over, and the steps go on as if the latest had
   * been taken now, so the time that it was answered or closed does not bring them all at once.
   */
  public void newRound(Config.Escalation plan, long steadyMs) {
    openedMs = elapsedMs(steadyMs);
    remindedMs = openedMs;
    steppedMs = openedMs;
    stepsFromMs = openedMs - Math.max(0, latestStepMs(plan));
    reminders.clear();
  }

  /** The time since it last opened. */
  public long roundMs(long steadyMs) {
    return elapsedMs(steadyMs) - openedMs;
  }

  /** Makes the next step due now. Those after it keep their spacing. */
  public void hurry(Config.Escalation plan, long steadyMs) {
    if (stepsLeft(plan)) {
      stepsFromMs = elapsedMs(steadyMs) - nextStepMs(plan);
    }
  }

  /** Makes the first step due now, unless it has been taken. */
  public void hurryToFirstStep(Config.Escalation plan, long steadyMs) {
    if (latestStepMs(plan) < 0) {
      hurry(plan, steadyMs);
    }
  }

  /** Whether a step has yet to be taken. */
  public boolean stepsLeft(Config.Escalation plan) {
    return nextStepMs(plan) >= 0;
  }

  /** The delay of the latest step that has been taken, or -1. */
  private long latestStepMs(Config.Escalation plan) {
    return delaysMs(plan).filter(afterMs -> afterMs <= stepsDoneMs).max().orElse(-1);
  }

  /** The delay of the first step that has not been taken, or -1. */
  private long nextStepMs(Config.Escalation plan) {
    return delaysMs(plan).filter(afterMs -> afterMs > stepsDoneMs).min().orElse(-1);
  }

  private static LongStream delaysMs(Config.Escalation plan) {
    return plan.steps().stream().mapToLong(step -> step.after().toMillis());
  }

  public boolean hasRemindersLeft(String channel, @Nullable Integer most) {
    return most == null || reminders.getOrDefault(channel, 0) < most;
  }

  /** Whether no channel has been sent a call for so long that the limits on reminders give way. */
  public boolean silentTooLong(long steadyMs) {
    return elapsedMs(steadyMs) - lastCallMs >= LONGEST_SILENCE_MS;
  }

  /** Says that a channel is being sent a call. */
  public void calling(String channel, boolean reminder, long steadyMs) {
    lastCallMs = elapsedMs(steadyMs);
    if (reminder) {
      reminders.merge(channel, 1, Integer::sum);
    }
  }

  /** Says that a press for help is having people called. */
  public void pressed(long steadyMs) {
    pressedMs = elapsedMs(steadyMs);
  }

  /** Whether a press now would be a new call for help, and not part of the last. */
  public boolean takesNewPress(long steadyMs) {
    return elapsedMs(steadyMs) - pressedMs >= NEW_PRESS_MS;
  }

  /** Says that a channel has taken a call for help. */
  public void reached(String channel) {
    unreached.remove(channel);
    refused.remove(channel);
  }

  /** Says that a channel has refused a call for help, and will go on refusing it. */
  public void refusedBy(String channel) {
    refused.add(channel);
  }

  /** Has each channel told again that was never reached and has no message on its way. */
  public void retell(Predicate<String> onItsWay) {
    told.removeIf(channel -> unreached.contains(channel) && !onItsWay.test(channel));
  }

  /**
   * The delay up to which steps are due. That is the time since they began, unless the latest step
   * has been refused, or has got through to nobody for a minute, which brings the next one forward.
   */
  private long horizonMs(Config.Escalation plan, long elapsedMs) {
    Duration latest = Duration.ofMillis(latestStepMs(plan));
    Set<String> hopeless = elapsedMs - steppedMs >= UNREACHED_MS ? unreached : refused;
    boolean stuck =
        plan.essentialSteps().stream()
            .anyMatch(step -> step.after().equals(latest) && hopeless.containsAll(step.channels()));
    return Math.max(elapsedMs - stepsFromMs, stuck ? nextStepMs(plan) : 0);
  }

  /** The channels to tell now, which from then on count as told. */
  public Set<String> due(Config.Escalation plan, long steadyMs, boolean upAgain) {
    if (asking()) {
      return Set.of();
    }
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
    if (upAgain || roundMs(steadyMs) > PATIENCE_MS) {
      repeatMs = Math.max(repeatMs, SLOW_REPEAT_MS);
    }
    if (told.isEmpty() || elapsedMs - remindedMs >= repeatMs) {
      remindedMs = elapsedMs;
      due.addAll(reached);
    }
    told.addAll(due);
    return due;
  }

  /** Counts these channels as told outside any step, and returns all that are. */
  public List<String> alsoTold(List<String> channels) {
    told.addAll(channels);
    return told();
  }

  /** Takes every remaining step now, and returns all the channels. */
  public List<String> everyone(Config.Escalation plan, long steadyMs) {
    plan.steps().forEach(step -> told.addAll(step.channels()));
    stepsDoneMs = Long.MAX_VALUE;
    remindedMs = elapsedMs(steadyMs);
    return told();
  }
}

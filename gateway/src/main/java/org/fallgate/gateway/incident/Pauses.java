package org.fallgate.gateway.incident;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.fallgate.gateway.situation.CareState;
import org.jspecify.annotations.Nullable;

/** Whose health alerts are paused, and until when. Owned by the incident thread. */
final class Pauses implements ClockWatch.Keeper {
  private static final String STATE = "pause";

  /** After a start, the rules need a few seconds to say again that a sensor is missing. */
  private static final long SETTLING_MS = 5000;

  /** {@code pause} is null once it has ended. */
  record Saved(@Nullable Stored pause) {}

  record Stored(String reason, Actor actor, Countdown end) {
    Stored {
      Objects.requireNonNull(reason);
      Objects.requireNonNull(actor);
      Objects.requireNonNull(end);
    }
  }

  private record Running(CareState.Pause shown, long endMs) {}

  private final IncidentStore store;
  private final Clocks clocks;
  private final Map<String, Running> running = new HashMap<>();

  Pauses(IncidentStore store, Clocks clocks) {
    this.store = store;
    this.clocks = clocks;
  }

  void recover() {
    store
        .states(STATE, Saved.class)
        .forEach(
            (resident, saved) -> {
              Stored it = saved.pause;
              if (it != null) {
                long endMs = Math.max(it.end.steadyMs(clocks), clocks.steadyMs() + SETTLING_MS);
                running.putIfAbsent(resident, running(it.reason, it.actor, endMs));
              }
            });
  }

  private Running running(String reason, Actor actor, long endMs) {
    Instant until = Instant.ofEpochMilli(clocks.epochMsAt(endMs));
    return new Running(new CareState.Pause(reason, until, actor.by(), actor.carer()), endMs);
  }

  /** Takes the place of a pause that is running. */
  void start(String resident, String reason, Duration length, Actor actor) {
    Running pause = running(reason, actor, clocks.steadyMs() + length.toMillis());
    running.put(resident, pause);
    save(resident, pause);
  }

  /** False if there was none. */
  boolean end(String resident) {
    boolean paused = running.remove(resident) != null;
    if (paused) {
      store.putState(resident, STATE, new Saved(null));
    }
    return paused;
  }

  Optional<CareState.Pause> of(String resident) {
    return Optional.ofNullable(running.get(resident)).map(Running::shown);
  }

  /** The residents whose pause has run out. */
  List<String> due() {
    return running.entrySet().stream()
        .filter(it -> clocks.steadyMs() >= it.getValue().endMs)
        .map(Map.Entry::getKey)
        .toList();
  }

  @Override
  public void correct(ClockStep step) {
    acceptTimes();
  }

  /** A pause runs on the steady clock, and only the time shown for its end follows the other. */
  @Override
  public void acceptTimes() {
    running.replaceAll(
        (resident, it) ->
            running(it.shown.reason(), new Actor(it.shown.by(), it.shown.carer()), it.endMs));
    saveTimers();
  }

  /** Keeps a hub that restarts with its clock set back from running a pause over again. */
  void saveTimers() {
    running.forEach(this::save);
  }

  private void save(String resident, Running pause) {
    Actor actor = new Actor(pause.shown.by(), pause.shown.carer());
    Stored stored = new Stored(pause.shown.reason(), actor, Countdown.until(pause.endMs, clocks));
    store.putState(resident, STATE, new Saved(stored));
  }
}

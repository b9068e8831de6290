package org.fallgate.gateway.watch;

import java.util.Set;
import java.util.TreeSet;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.clock.Countdown;
import org.fallgate.gateway.incident.Escalation;
import org.fallgate.gateway.incident.Escalation.Saved;
import org.jspecify.annotations.Nullable;

/** One time in which no sensor watches a resident. Times are on the steady clock. */
final class UnwatchedSpell {
  /** What survives a restart. */
  record Stored(
      @Nullable Countdown since,
      @Nullable Alert alert,
      @Nullable Saved escalation,
      @Nullable Countdown heldUntil,
      @Nullable String carer,
      boolean out,
      Set<String> told) {

    static final Stored NONE = new Stored(null, null, null, null, null, false, Set.of());

    Stored {
      told = Set.copyOf(told);
    }
  }

  /** All who have heard of it, and so are told of its end. */
  final Set<String> told = new TreeSet<>();

  /** When the wait began; null during a pause and in off hours. */
  @Nullable Long sinceMs;

  /** Null until the wait has run out. */
  @Nullable Alert alert;

  /** Null unless people are being told. */
  @Nullable Escalation escalation;

  /** Until when "I'll check" holds the messages back. */
  @Nullable Long heldUntilMs;

  /** Who said that, if it is known. */
  @Nullable String carer;

  /** The pause comes from "They are out", and ends when a sensor is back. */
  boolean out;

  static UnwatchedSpell resume(Stored saved, Clocks clocks) {
    UnwatchedSpell spell = new UnwatchedSpell();
    spell.told.addAll(saved.told);
    spell.sinceMs = saved.since == null ? null : saved.since.steadyMs(clocks);
    spell.alert = saved.alert;
    spell.escalation =
        saved.escalation == null
            ? null
            : Escalation.resume(saved.escalation, clocks.steadyMs(), clocks.wall().millis());
    spell.heldUntilMs = saved.heldUntil == null ? null : saved.heldUntil.steadyMs(clocks);
    spell.carer = saved.carer;

    spell.out = saved.out;
    return spell;
  }

  Stored save(Clocks clocks) {
    return new Stored(
        sinceMs == null ? null : Countdown.until(sinceMs, clocks),
        alert,
        escalation == null ? null : escalation.save(clocks.steadyMs(), clocks.wall().millis()),
        heldUntilMs == null ? null : Countdown.until(heldUntilMs, clocks),
        carer,
        out,
        told);
  }

  /** The resident is not expected to be watched now. A later wait starts from nothing. */
  void excuse() {
    sinceMs = null;
    alert = null;
    escalation = null;
    heldUntilMs = null;
    carer = null;
  }
}

package org.fallgate.rules.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fallgate.rules.epl.EventSchema;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Signal;
import org.fallgate.rules.event.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * What a session must show its successor, so that patterns and windows carry on: its newest alerts,
 * and the last five seconds of motion and verdicts. Owned by the session's thread.
 */
public final class HandoverJournal {
  private static final int INPUTS = 512;
  // By type, so that a chatty rule cannot push out a fall.
  private static final int ALERTS_PER_TYPE = 20;
  private static final int TYPES = 64;

  /** A {@code Motion}, a {@code Verdict} or a {@link Raised}, with the rules' clock at the time. */
  public record Entry(long clockMs, long order, Object event) {}

  public record Raised(String type, Map<String, Object> fields) {}

  // Motion is kept as numbers. As objects, every collection would copy five seconds of each wearer.
  private final long[] inputClocksMs = new long[INPUTS];
  private final long[] ticks = new long[INPUTS];
  private final boolean[] gyroReady = new boolean[INPUTS];
  private final boolean[] walking = new boolean[INPUTS];
  private final float[] signals = new float[INPUTS * Signal.COUNT];
  private final @Nullable Verdict[] verdicts = new Verdict[INPUTS];
  private final Map<String, Deque<Entry>> alerts = new HashMap<>();
  private long inputCount;
  private long alertCount;
  private @Nullable Long fellMs;
  private boolean longLieTold;

  public void input(long clockMs, Motion motion) {
    int slot = nextSlot(clockMs, null);
    ticks[slot] = motion.getTick();
    gyroReady[slot] = motion.isGyroReady();
    walking[slot] = motion.isWalking();
    motion.copyTo(signals, slot * Signal.COUNT);
  }

  public void input(long clockMs, Verdict verdict) {
    nextSlot(clockMs, verdict);
  }

  public void alert(long clockMs, Raised alert) {
    followFall(clockMs, alert.type);
    if (alerts.size() < TYPES
        || alerts.containsKey(alert.type)
        || EventSchema.affectsLongLie(alert.type)) {
      Deque<Entry> ofType = alerts.computeIfAbsent(alert.type, type -> new ArrayDeque<>());
      ofType.add(new Entry(clockMs, alertCount++, alert));
      if (ofType.size() > ALERTS_PER_TYPE) {
        ofType.remove();
      }
    }
  }

  /** Of several falls with no recovery between, the one whose long lie comes next counts. */
  private void followFall(long clockMs, String type) {
    if (type.equals(EventSchema.LONG_LIE)) {
      longLieTold = fellMs != null;
    } else if (type.equals(EventSchema.RECOVERED)) {
      fellMs = null;
      longLieTold = false;
    } else if (type.equals(EventSchema.FALL) && (fellMs == null || longLieTold)) {
      fellMs = clockMs;
      longLieTold = false;
    }
  }

  /** Null unless a fall has been raised, and no recovery since. */
  public @Nullable Double downSeconds(long clockMs) {
    return fellMs == null ? null : (clockMs - fellMs) / 1000.0;
  }

  public boolean longLieTold() {
    return longLieTold;
  }

  /** Oldest first; an alert comes after the inputs of its own moment. */
  public List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    for (long row = Math.max(0, inputCount - INPUTS); row < inputCount; row++) {
      int slot = (int) (row % INPUTS);
      entries.add(new Entry(inputClocksMs[slot], row - inputCount, inputAt(slot)));
    }
    alerts.values().forEach(entries::addAll);
    entries.sort(Comparator.comparingLong(Entry::clockMs).thenComparingLong(Entry::order));
    return entries;
  }

  private int nextSlot(long clockMs, @Nullable Verdict verdict) {
    int slot = (int) (inputCount++ % INPUTS);
    inputClocksMs[slot] = clockMs;
    verdicts[slot] = verdict;
    return slot;
  }

  private Object inputAt(int slot) {
    Verdict verdict = verdicts[slot];
    if (verdict != null) {
      return verdict;
    }
    float[] values = Arrays.copyOfRange(signals, slot * Signal.COUNT, (slot + 1) * Signal.COUNT);
    return new Motion(ticks[slot], values, gyroReady[slot], walking[slot]);
  }
}

package org.fallgate.rules;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a session must show its successor, so that patterns and windows carry on: its newest alerts,
 * and the last five seconds of motion and verdicts. Owned by the session's thread.
 */
final class Journal {
  private static final int INPUTS = 512;
  // By type, so that a chatty rule cannot push out a fall.
  private static final int ALERTS_PER_TYPE = 20;
  private static final int TYPES = 64;

  /** A {@code Motion}, a {@code Verdict} or a {@link Raised}, with the rules' clock at the time. */
  record Entry(long clockMs, long order, Object event) {}

  record Raised(String type, Map<String, Object> fields) {}

  private final Object[] inputs = new Object[INPUTS];
  private final long[] inputClocksMs = new long[INPUTS];
  private final Map<String, Deque<Entry>> alerts = new HashMap<>();
  private long inputCount;
  private long alertCount;

  void input(long clockMs, Object event) {
    int slot = (int) (inputCount++ % INPUTS);
    inputs[slot] = event;
    inputClocksMs[slot] = clockMs;
  }

  void alert(long clockMs, Raised alert) {
    if (alerts.size() < TYPES
        || alerts.containsKey(alert.type)
        || Vocabulary.isFallStory(alert.type)) {
      Deque<Entry> ofType = alerts.computeIfAbsent(alert.type, type -> new ArrayDeque<>());
      ofType.add(new Entry(clockMs, alertCount++, alert));
      if (ofType.size() > ALERTS_PER_TYPE) {
        ofType.remove();
      }
    }
  }

  /** Oldest first; an alert comes after the inputs of its own moment. */
  List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    for (long row = Math.max(0, inputCount - INPUTS); row < inputCount; row++) {
      int slot = (int) (row % INPUTS);
      entries.add(new Entry(inputClocksMs[slot], row - inputCount, inputs[slot]));
    }
    alerts.values().forEach(entries::addAll);
    entries.sort(Comparator.comparingLong(Entry::clockMs).thenComparingLong(Entry::order));
    return entries;
  }
}

package org.fallgate.gateway.trace;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.fallgate.rules.event.Motion;
import org.jspecify.annotations.Nullable;

/**
 * Some values over time, in bounded memory. All of the time is kept as the lowest and highest value
 * of slots that widen as it goes on, and chosen moments as they were.
 */
final class Track {
  private record Row(long tick, float[] values) {}

  private static final class Slot {
    final long firstTick;
    final float[] low;
    final float[] high;
    long lastTick;

    Slot(Row row) {
      firstTick = row.tick;
      lastTick = row.tick;
      low = row.values.clone();
      high = row.values.clone();
    }

    void cover(long tick, float[] lows, float[] highs) {
      lastTick = tick;
      for (int i = 0; i < low.length; i++) {
        low[i] = Math.min(low[i], lows[i]);
        high[i] = Math.max(high[i], highs[i]);
      }
    }
  }

  private final int mostSlots;
  private final long recentTicks;
  private final Deque<Row> recent = new ArrayDeque<>();
  private final NavigableMap<Long, float[]> exact = new TreeMap<>();
  private List<Slot> slots = new ArrayList<>();
  private long slotTicks = 1;
  private long exactUntil = Long.MIN_VALUE;

  /** A moment can be chosen up to {@code recentTicks} after it began. */
  Track(int mostSlots, long recentTicks) {
    this.mostSlots = mostSlots;
    this.recentTicks = recentTicks;
  }

  void add(long tick, float... values) {
    Row row = new Row(tick, values);
    recent.add(row);
    while (recent.element().tick < tick - recentTicks) {
      recent.remove();
    }
    if (tick <= exactUntil) {
      exact.put(tick, values);
    }
    Slot last = lastSlotIfItHolds(tick);
    if (last == null) {
      slots.add(new Slot(row));
    } else {
      last.cover(tick, values, values);
    }
    while (slots.size() > mostSlots) {
      widen();
    }
  }

  private @Nullable Slot lastSlotIfItHolds(long tick) {
    Slot last = slots.isEmpty() ? null : slots.get(slots.size() - 1);
    return last != null && tick / slotTicks <= last.firstTick / slotTicks ? last : null;
  }

  private void widen() {
    List<Slot> narrow = slots;
    slots = new ArrayList<>();
    slotTicks *= 2;
    for (Slot slot : narrow) {
      Slot last = lastSlotIfItHolds(slot.firstTick);
      if (last == null) {
        slots.add(slot);
      } else {
        last.cover(slot.lastTick, slot.low, slot.high);
      }
    }
  }

  /** Keeps what is recent, and what comes until then, as it is. */
  void keepUntil(long tick) {
    recent.forEach(row -> exact.put(row.tick, row.values));
    exactUntil = tick;
  }

  void forget(long fromTick, long toTick) {
    exact.subMap(fromTick, true, toTick, true).clear();
  }

  /** The times in seconds, and then each value's column. A wide slot gives two points. */
  List<double[]> columns() {
    NavigableMap<Long, float[]> points = new TreeMap<>(exact);
    for (Slot slot : slots) {
      boolean shownExactly = exact.containsKey(slot.firstTick) && exact.containsKey(slot.lastTick);
      if (!shownExactly) {
        points.putIfAbsent(slot.lastTick, slot.high);
        points.putIfAbsent(slot.firstTick, slot.low);
      }
    }
    List<double[]> columns = new ArrayList<>();
    columns.add(
        points.keySet().stream().mapToDouble(tick -> (double) tick / Motion.RATE_HZ).toArray());
    for (int i = 0; i < (slots.isEmpty() ? 0 : slots.get(0).low.length); i++) {
      int column = i;
      columns.add(
          points.values().stream()
              .mapToDouble(row -> Math.round(row[column] * 1000) / 1000.0)
              .toArray());
    }
    return columns;
  }
}

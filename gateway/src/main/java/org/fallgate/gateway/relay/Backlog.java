package org.fallgate.gateway.relay;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.fallgate.gateway.relay.wire.Entry;
import org.fallgate.gateway.relay.wire.Orders;
import org.fallgate.gateway.signal.Sample;

/** What the sensors have sent, numbered, until the hub is done with it. Any thread may call. */
final class Backlog {
  /** Over five minutes of seven wearables that send each sample on its own. */
  static final long MOST_BYTES = 24 << 20;

  /** What Java needs to keep an array in a queue. */
  private static final int OVERHEAD_BYTES = 24;

  private static final int FRAME_BYTES = 32 << 10;

  private final long mostBytes;
  private final Deque<byte[]> sent = new ArrayDeque<>();
  private final Deque<byte[]> unsent = new ArrayDeque<>();
  private long lastNumber;
  private long bytes;
  private long received;
  private long lost;

  Backlog(long mostBytes) {
    this.mostBytes = mostBytes;
  }

  /** When there is no room, the oldest go. */
  synchronized void add(
      long arrivedNanos, String address, Entry.Kind kind, int value, List<Sample> samples) {
    byte[] entry = new Entry(++lastNumber, arrivedNanos, address, kind, value, samples).bytes();
    unsent.add(entry);
    bytes += entry.length + OVERHEAD_BYTES;
    while (bytes > mostBytes) {
      lost += oldestNumber() > received ? 1 : 0;
      dropOldest();
    }
  }

  private long oldestNumber() {
    return lastNumber - sent.size() - unsent.size() + 1;
  }

  private void dropOldest() {
    bytes -= (sent.isEmpty() ? unsent : sent).remove().length + OVERHEAD_BYTES;
  }

  synchronized void acknowledged(Orders orders) {
    received = orders.received();
    while (!sent.isEmpty() && oldestNumber() <= orders.settled()) {
      dropOldest();
    }
  }

  /** Goes on after this entry, or from the oldest that is kept. */
  synchronized void rewindTo(long number) {
    while (!sent.isEmpty() && lastNumber - unsent.size() > number) {
      unsent.addFirst(sent.removeLast());
    }
  }

  /** The entries of the next frame; none if all have been sent. */
  synchronized List<byte[]> next() {
    List<byte[]> entries = new ArrayList<>();
    for (int size = 0; size < FRAME_BYTES && !unsent.isEmpty(); ) {
      byte[] entry = unsent.remove();
      sent.add(entry);
      entries.add(entry);
      size += entry.length;
    }
    return entries;
  }

  synchronized long lost() {
    return lost;
  }
}

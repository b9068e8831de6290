package org.fallgate.gateway.detection.live;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleBudget;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the samples that one wearer's detection accepts until a recorder takes them. What does not
 * fit is counted as missed, so detection never waits for a recorder. Safe for any thread.
 */
public final class SampleTap implements AutoCloseable {
  /** Holds the largest upload, which detection may work off faster than a recorder can write. */
  static final int CAPACITY = 150_000;

  /**
   * The next samples, on the wearer's clock. The counts run from the opening of the tap.
   *
   * @param missed samples that detection used, and for which the tap had no room
   * @param dropped samples that the sensor sent, and detection did not use
   * @param problem why detection cannot use what the sensor sends; null when it can
   */
  public record Batch(
      List<Sample> samples, long missed, long dropped, String link, @Nullable String problem) {}

  private final LiveWearer wearer;
  private final SampleBudget budget;
  private final Queue<Sample> waiting = new ArrayDeque<>();
  private boolean stopped;
  private long missed;
  private long dropped;

  SampleTap(LiveWearer wearer, SampleBudget budget) {
    this.wearer = wearer;
    this.budget = budget;
  }

  synchronized void add(Sample sample) {
    if (stopped) {
      return;
    }
    if (waiting.size() < CAPACITY && budget.admits(waiting.size(), 1)) {
      budget.take(1);
      waiting.add(sample);
    } else {
      missed++;
    }
  }

  synchronized void dropped(long count) {
    dropped += stopped ? 0 : count;
  }

  /** The oldest samples, {@code most} at most. */
  public Batch take(int most) {
    String problem = wearer.inbox().problem();
    synchronized (this) {
      List<Sample> samples = new ArrayList<>(Math.min(most, waiting.size()));
      while (samples.size() < most && !waiting.isEmpty()) {
        samples.add(waiting.remove());
      }
      budget.release(samples.size());
      return new Batch(samples, missed, dropped, wearer.status().link(), problem);
    }
  }

  public synchronized boolean isEmpty() {
    return waiting.isEmpty();
  }

  /** Whether every sample that has reached the hub has been through detection. */
  public boolean caughtUp() {
    return wearer.inbox().caughtUp();
  }

  /** Whether the resident has left the config. */
  public boolean wearerRemoved() {
    return wearer.inbox().retired();
  }

  /** Keeps no further samples. Those that wait can still be taken. */
  public synchronized void stop() {
    stopped = true;
    wearer.untap(this);
  }

  @Override
  public synchronized void close() {
    stop();
    budget.release(waiting.size());
    waiting.clear();
  }
}

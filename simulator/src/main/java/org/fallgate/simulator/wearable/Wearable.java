package org.fallgate.simulator.wearable;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.fallgate.gateway.Daemons;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Plays motion over a link, on a thread of its own. The schedule is fixed at the start: a slow
 * gateway makes packets late but never moves the times they were due, so latency measured from
 * those times hides nothing. Any thread may call.
 */
public final class Wearable implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Wearable.class);
  private static final int REMEMBERED_PACKETS = 2048;

  /**
   * Samples so far.
   *
   * @param withheld lost on purpose
   * @param failed could not be delivered
   */
  public record Counts(long sent, long withheld, long failed) {}

  private record Sent(long nanos, double newestT) {}

  private final String resident;
  private final MotionSource motion;
  private final Link link;
  private final Playback playback;
  private final long seed;
  private final Thread thread;
  private final CompletableFuture<Counts> ended = new CompletableFuture<>();
  private final List<Double> impacts = new CopyOnWriteArrayList<>();
  private final Deque<Sent> recent = new ArrayDeque<>();
  private final LongAdder sent = new LongAdder();
  private final LongAdder withheld = new LongAdder();
  private final LongAdder failed = new LongAdder();

  // Stamps count from the wall clock so that one run follows another as after a pause.
  private final long firstStampS = Instant.now().getEpochSecond();

  private volatile long startNanos;
  private volatile boolean silent;
  private volatile boolean keepsTime;
  private volatile boolean closed;
  private boolean failing;

  /** Takes over the link, which must be connected before {@link #start}. */
  public Wearable(String resident, MotionSource motion, Link link, Playback playback, long seed) {
    this.resident = resident;
    this.motion = motion;
    this.link = link;
    this.playback = playback;
    this.seed = seed;
    this.thread = Daemons.thread("wearable-" + resident, this::play);
  }

  public String resident() {
    return resident;
  }

  public boolean synthetic() {
    return motion.synthetic();
  }

  Link link() {
    return link;
  }

  /** Puts the first sample at a {@link System#nanoTime}. The result comes when the motion ends. */
  public CompletableFuture<Counts> start(long firstSampleNanos) {
    startNanos = firstSampleNanos;
    thread.start();
    return ended;
  }

  /** While silent, the motion goes on but nothing is sent, as with a sensor out of range. */
  public void silent(boolean now) {
    silent = now;
  }

  /** The {@link System#nanoTime} at which the sample with this time is taken. */
  public long nanosAt(double t) {
    return startNanos + (long) (t / playback.speed() * 1e9);
  }

  /** The true times of the impacts played so far. */
  public List<Double> impacts() {
    return List.copyOf(impacts);
  }

  public Counts counts() {
    return new Counts(sent.sum(), withheld.sum(), failed.sum());
  }

  boolean started() {
    return thread.getState() != Thread.State.NEW;
  }

  /** Whether the gateway's clock for this wearer can be the motion's own. */
  boolean keepsTime() {
    return keepsTime;
  }

  /** The time of the newest sample that had been sent by a {@link System#nanoTime}, if known. */
  @Nullable Double newestSentBy(long nanos) {
    Double newest = null;
    synchronized (recent) {
      for (Sent packet : recent) {
        if (packet.nanos() - nanos <= 0) {
          newest = packet.newestT();
        }
      }
    }
    return newest;
  }

  private void play() {
    PacketSchedule schedule = new PacketSchedule(playback, seed, this::deliver);
    try {
      motion.samples().accept(sample -> take(sample, schedule));
      schedule.flush();
      ended.complete(counts());
    } catch (CancellationException stopped) {
      ended.complete(counts());
    } catch (RuntimeException e) {
      ended.completeExceptionally(e);
    }
  }

  private void take(Sample s, PacketSchedule schedule) {
    // Neither JSON nor a sensor's frames can carry these.
    if (!Double.isFinite(s.t() + s.ax() + s.ay() + s.az() + s.gx() + s.gy() + s.gz())) {
      return;
    }
    if (s.t() > playback.limitS() || closed) {
      schedule.flush();
      throw new CancellationException();
    }
    Double impactT = motion.lastImpactT().get();
    Double known = impacts.isEmpty() ? null : impacts.get(impacts.size() - 1);
    if (impactT != null && impactT <= s.t() && !Objects.equals(impactT, known)) {
      impacts.add(impactT);
    }
    schedule.accept(s);
  }

  private void deliver(PacketSchedule.Entry packet) {
    List<Sample> samples = packet.samples();
    try {
      sleepUntil(nanosAt(packet.dueS()));
      if (packet.lost() || silent) {
        withheld.add(samples.size());
        return;
      }
      if (sent.sum() == 0) {
        // The gateway counts from the first sample it gets, and rebuilds times sent by Bluetooth.
        keepsTime = samples.get(0).t() == 0 && !(link instanceof BleLink);
      }
      remember(samples.get(samples.size() - 1).t());
      link.send(samples.stream().map(s -> s.at(firstStampS + s.t())).toList());
      sent.add(samples.size());
      failing = false;
    } catch (IOException e) {
      failed.add(samples.size());
      if (!failing) {
        LOG.warn("{}: {}", resident, e.getMessage());
      }
      failing = true;
    } catch (InterruptedException e) {
      throw new CancellationException();
    }
  }

  private void remember(double newestT) {
    synchronized (recent) {
      if (recent.size() == REMEMBERED_PACKETS) {
        recent.remove();
      }
      recent.add(new Sent(System.nanoTime(), newestT));
    }
  }

  private static void sleepUntil(long nanos) throws InterruptedException {
    do {
      LockSupport.parkNanos(nanos - System.nanoTime());
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    } while (nanos - System.nanoTime() > 0);
  }

  /** Ends the motion early, or as soon as it starts. */
  public void stop() {
    closed = true;
    thread.interrupt();
  }

  @Override
  public void close() {
    stop();
    try {
      thread.join(GatewayClient.PATIENCE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    link.close();
  }
}

package org.fallgate.simulator.wearable.ble;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.fallgate.gateway.Daemons;
import org.fallgate.gateway.Recurring;
import org.fallgate.gateway.signal.Sample;

/** Moves simulated sensors in real time, on a thread of its own. Any thread may call. */
public final class MotionPump implements AutoCloseable {
  private static final int PACKET_MS = 20;

  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(work -> Daemons.thread("motion", work));

  /** The motion is endless, and its times count from now. */
  public void add(VirtualWearable wearable, Iterator<Sample> motion) {
    long startNanos = System.nanoTime();
    double[] sentT = {0};
    Runnable push =
        () -> {
          List<Sample> due = new ArrayList<>();
          while (sentT[0] < (System.nanoTime() - startNanos) / 1e9) {
            due.add(motion.next());
            sentT[0] = due.get(due.size() - 1).t();
          }
          wearable.push(due);
        };
    thread.scheduleAtFixedRate(new Recurring("motion", push), 0, PACKET_MS, TimeUnit.MILLISECONDS);
  }

  /** Does this between two packets, since a motion belongs to the pump's thread. */
  public <T> T between(Supplier<T> change) {
    return CompletableFuture.supplyAsync(change, thread).join();
  }

  @Override
  public void close() {
    thread.shutdown();
  }
}

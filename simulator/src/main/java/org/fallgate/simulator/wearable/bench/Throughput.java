package org.fallgate.simulator.wearable.bench;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Conditioner;
import org.fallgate.models.Manifest;
import org.fallgate.models.Model;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Signal;

/**
 * What detection costs, in the calling thread's CPU time plus the collector's pauses. Other load on
 * the machine so changes the figures little.
 */
final class Throughput {
  /** The default rules may ask for a warning 25 times a second. */
  static final int TICKS_PER_DECISION = 4;

  private static final int ROUNDS = 3;
  private static final int INFERENCES = 1000;
  private static final int CROWD_TICKS = 1200;

  /** CPU time spent on this many samples, during which models were asked this often. */
  record Cost(long ticks, long inferences, long nanos) {
    double wearersPerCore() {
      return LoopedRecording.seconds(ticks) / (nanos / 1e9);
    }

    /** Inferences, as a share of the windows that slide by at the decision rate. */
    double modelShare() {
      return (double) inferences * TICKS_PER_DECISION / ticks;
    }
  }

  private final Detectors detectors;

  Throughput(Detectors detectors) {
    this.detectors = detectors;
  }

  /** Each track as a fresh wearer, from samples to decisions. Starting a wearer is not counted. */
  Cost pipeline(List<LoopedRecording> tracks) {
    return median(
        () -> {
          long ticks = 0;
          long inferences = 0;
          long nanos = 0;
          for (LoopedRecording track : tracks) {
            try (Pipeline pipeline = detectors.start(WearerSetup.DEFAULT, decision -> {})) {
              nanos += cpuNanos(() -> track.samples().forEach(pipeline::accept));
              ticks += pipeline.samples();
              inferences += pipeline.inferences();
            }
          }
          return new Cost(ticks, inferences, nanos);
        });
  }

  /** Wearers that take turns packet by packet, as live ones do, and so crowd the CPU's caches. */
  Cost crowd(List<LoopedRecording> tracks, int copies) {
    List<Pipeline> wearers = new ArrayList<>();
    try {
      while (wearers.size() < tracks.size() * copies) {
        wearers.add(detectors.start(WearerSetup.DEFAULT, decision -> {}));
      }
      // Starting a wearer is not counted, and neither is the first collection after it.
      System.gc();
      long nanos =
          cpuNanos(
              () -> {
                for (int tick = 0; tick < CROWD_TICKS; tick += WebSocketSender.TICKS_PER_PACKET) {
                  for (int i = 0; i < wearers.size(); i++) {
                    for (int row = 0; row < WebSocketSender.TICKS_PER_PACKET; row++) {
                      wearers.get(i).accept(tracks.get(i % tracks.size()).at(tick + row));
                    }
                  }
                }
              });
      long inferences = wearers.stream().mapToLong(Pipeline::inferences).sum();
      return new Cost((long) CROWD_TICKS * wearers.size(), inferences, nanos);
    } finally {
      wearers.forEach(Pipeline::close);
    }
  }

  /**
   * A model on every window that slides by. Its signals are made beforehand and cost it nothing, so
   * this is the model's bare time, and flatters it as a baseline.
   */
  Cost everyWindow(String name, LoopedRecording track) {
    Model model = detectors.models().get(name);
    Manifest manifest = model.manifest();
    int width = manifest.signals().size();
    float[] window = new float[manifest.window() * width];
    float[] rows = rows(manifest, track, INFERENCES * TICKS_PER_DECISION + manifest.window());
    Runnable slide =
        () -> {
          for (int i = 0; i < INFERENCES; i++) {
            System.arraycopy(rows, i * TICKS_PER_DECISION * width, window, 0, window.length);
            model.classify(window);
          }
        };
    return median(() -> new Cost(INFERENCES * TICKS_PER_DECISION, INFERENCES, cpuNanos(slide)));
  }

  private static float[] rows(Manifest manifest, LoopedRecording track, int count) {
    List<Motion> motions = new ArrayList<>();
    Conditioner conditioner = new Conditioner(motions::add, fault -> {});
    double ticksPerRow = Motion.RATE_HZ / manifest.rateHz();
    for (long tick = 0; motions.size() <= count * ticksPerRow; tick++) {
      conditioner.accept(track.at(tick));
    }
    int width = manifest.signals().size();
    float[] rows = new float[count * width];
    for (int column = 0; column < width; column++) {
      Signal signal = Signal.named(manifest.signals().get(column)).orElseThrow();
      for (int row = 0; row < count; row++) {
        rows[row * width + column] = (float) motions.get((int) (row * ticksPerRow)).value(signal);
      }
    }
    return rows;
  }

  /** The middle of a few rounds, after one for the JIT. */
  private static Cost median(Supplier<Cost> round) {
    round.get();
    List<Cost> costs = new ArrayList<>();
    while (costs.size() < ROUNDS) {
      costs.add(round.get());
    }
    costs.sort((a, b) -> Long.compare(a.nanos(), b.nanos()));
    return costs.get(ROUNDS / 2);
  }

  private static long cpuNanos(Runnable work) {
    long before = usedNanos();
    work.run();
    return usedNanos() - before;
  }

  private static long usedNanos() {
    long collectingMs =
        ManagementFactory.getGarbageCollectorMXBeans().stream()
            .mapToLong(GarbageCollectorMXBean::getCollectionTime)
            .sum();
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() + collectingMs * 1_000_000;
  }
}

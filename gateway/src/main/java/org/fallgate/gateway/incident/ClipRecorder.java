package org.fallgate.gateway.incident;

import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.detection.Decision;
import org.fallgate.gateway.sensor.Sample;

/** Stores the motion before an incident at once, and the rest as it comes. Incident thread. */
final class ClipRecorder {
  private static final double MARGIN_SECONDS = 10;

  /** How long to wait for the rest from a sensor that is slow or has gone silent. */
  private static final long PATIENCE_MS = 15_000;

  private record Recording(
      String incident, String resident, double endT, long deadlineMs, List<Sample> samples) {}

  private final List<Recording> recordings = new ArrayList<>();
  private final Wearers wearers;
  private final Ledger ledger;
  private final Clocks clocks;

  ClipRecorder(Wearers wearers, Ledger ledger, Clocks clocks) {
    this.wearers = wearers;
    this.ledger = ledger;
    this.clocks = clocks;
  }

  /** What there is so far. Called on the detection thread, before an upload can push it out. */
  static List<Sample> motionAround(Alert alert, Wearers wearers) {
    double t = centreT(alert.decision());
    return wearers.motion(alert.resident(), t - MARGIN_SECONDS, t + MARGIN_SECONDS);
  }

  private static double centreT(Decision decision) {
    return decision.impactT() == null ? decision.t() : decision.impactT();
  }

  void start(Alert alert, List<Sample> soFar) {
    double endT = centreT(alert.decision()) + MARGIN_SECONDS;
    long deadlineMs = clocks.steadyMs() + PATIENCE_MS;
    Recording recording =
        new Recording(alert.id(), alert.resident(), endT, deadlineMs, new SampleList(soFar));
    recordings.add(recording);
    store(recording);
  }

  /** Gathers new samples, and stores the clips that are whole, or with {@code all}, every one. */
  void collect(boolean all) {
    recordings.removeIf(
        recording -> {
          boolean done = extend(recording) || all || clocks.steadyMs() >= recording.deadlineMs;
          if (done) {
            store(recording);
          }
          return done;
        });
  }

  /** Returns whether the wearer's clock has passed the end of the clip. */
  private boolean extend(Recording recording) {
    List<Sample> samples = recording.samples;
    double lastT =
        samples.isEmpty()
            ? recording.endT - 2 * MARGIN_SECONDS
            : samples.get(samples.size() - 1).t();
    for (Sample sample : wearers.motion(recording.resident, lastT, Double.MAX_VALUE)) {
      if (sample.t() > recording.endT) {
        return true;
      } else if (sample.t() > lastT) {
        samples.add(sample);
      }
    }
    return false;
  }

  private void store(Recording recording) {
    if (!recording.samples.isEmpty()) {
      ledger.putClip(recording.incident, new Clip(recording.samples).encode());
    }
  }

  void forget(String resident) {
    recordings.removeIf(recording -> recording.resident.equals(resident));
  }
}

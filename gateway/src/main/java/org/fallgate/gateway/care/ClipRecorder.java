package org.fallgate.gateway.care;

import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.detection.live.Wearers;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.storage.Clip;
import org.fallgate.gateway.storage.IncidentStore;

/** Stores the motion before an incident at once, and the rest as it comes. Incident thread. */
final class ClipRecorder {
  private static final double MARGIN_SECONDS = 10;
  private static final double AROUND_A_GAP_SECONDS = 6;

  /** How long to wait for the rest from a sensor that is slow or has gone silent. */
  private static final long PATIENCE_MS = 15_000;

  private static final class Recording {
    final String incident;
    final SensorId sensor;
    final double endT;
    final long deadlineMs;
    final List<Sample> samples = new ArrayList<>();
    double lastT;

    Recording(Alert alert, long deadlineMs) {
      incident = alert.id();
      sensor = alert.sensorId();
      endT = centreT(alert.decision()) + marginSeconds(alert.decision());
      lastT = endT - 2 * marginSeconds(alert.decision());
      this.deadlineMs = deadlineMs;
    }

    void add(List<Sample> more) {
      if (!more.isEmpty()) {
        samples.addAll(more);
        lastT = more.get(more.size() - 1).t();
      }
    }
  }

  private final List<Recording> recordings = new ArrayList<>();
  private final Wearers wearers;
  private final IncidentStore store;
  private final Clocks clocks;

  ClipRecorder(Wearers wearers, IncidentStore store, Clocks clocks) {
    this.wearers = wearers;
    this.store = store;
    this.clocks = clocks;
  }

  /** What there is so far. Called on the detection thread, before an upload can push it out. */
  static List<Sample> motionAround(Alert alert, Wearers wearers) {
    double t = centreT(alert.decision());
    return wearers.motion(
        alert.sensorId(), t - marginSeconds(alert.decision()), t + marginSeconds(alert.decision()));
  }

  /** A fall in a gap is put in its middle, and the clip needs what came before and after it. */
  private static double marginSeconds(Decision decision) {
    return Math.max(MARGIN_SECONDS, decision.t() - centreT(decision) + AROUND_A_GAP_SECONDS);
  }

  private static double centreT(Decision decision) {
    return decision.impactT() == null ? decision.t() : decision.impactT();
  }

  void start(Alert alert, List<Sample> soFar) {
    Recording recording = new Recording(alert, clocks.steadyMs() + PATIENCE_MS);
    recording.add(soFar);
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
    List<Sample> fresh = new ArrayList<>();
    boolean whole = false;
    for (Sample sample : wearers.motion(recording.sensor, recording.lastT, Double.MAX_VALUE)) {
      if (sample.t() > recording.endT) {
        whole = true;
        break;
      } else if (sample.t() > recording.lastT) {
        fresh.add(sample);
      }
    }
    recording.add(fresh);
    return whole;
  }

  private void store(Recording recording) {
    if (!recording.samples.isEmpty()) {
      store.putClip(recording.incident, new Clip(recording.samples));
    }
  }

  void forget(String resident) {
    recordings.removeIf(recording -> recording.sensor.resident().equals(resident));
  }
}

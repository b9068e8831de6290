package org.fallgate.gateway.detection;

import java.util.Arrays;
import org.fallgate.models.Manifest;
import org.fallgate.models.Model;
import org.fallgate.models.ModelException;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Signal;
import org.fallgate.rules.event.Verdict;

/** A model joined to the signals that its manifest names. Safe for any thread. */
final class Classifier {
  private final Model model;
  private final int[] signals;
  private final double ticksPerRow;
  private final ThreadLocal<float[]> windows;

  Classifier(Model model) {
    this.model = model;
    Manifest manifest = model.manifest();
    signals = manifest.signals().stream().mapToInt(this::column).toArray();
    ticksPerRow = Motion.RATE_HZ / manifest.rateHz();
    if ((manifest.window() - 1) * ticksPerRow >= SignalHistory.TICKS - 1) {
      throw new ModelException(manifest.file() + ": the window is too long; use at most 10 s");
    }
    windows = ThreadLocal.withInitial(() -> new float[manifest.window() * signals.length]);
  }

  Verdict classify(SignalHistory history, double t) {
    Manifest manifest = model.manifest();
    float[] window = windows.get();
    history.window(signals, manifest.window(), ticksPerRow, window);
    return new Verdict(t, manifest.name(), manifest.classes(), model.classify(window));
  }

  String version() {
    return model.manifest().version();
  }

  private int column(String name) {
    return Signal.named(name)
        .orElseThrow(
            () ->
                new ModelException(
                    "%s: there is no signal \"%s\"; use some of %s"
                        .formatted(
                            model.manifest().file(),
                            name,
                            Arrays.stream(Signal.values()).map(Signal::word).toList())))
        .ordinal();
  }
}

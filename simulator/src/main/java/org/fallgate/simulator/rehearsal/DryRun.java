package org.fallgate.simulator.rehearsal;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.fallgate.gateway.detection.Decision;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.sensor.Sample;
import org.jspecify.annotations.Nullable;

/**
 * What some rules made of some motion, played to a fresh wearer.
 *
 * @param problems a line for each rule that threw, fed itself or flooded
 */
record DryRun(List<Decision> decisions, List<String> problems, long samples) {

  /** Anything that can be played more than once. */
  interface Motion {
    void stream(Consumer<Sample> sink);
  }

  static DryRun play(
      Detectors detectors, WearerSetup setup, @Nullable LocalDateTime at, Motion motion) {
    List<Decision> decisions = new ArrayList<>();
    try (Pipeline pipeline = detectors.start(setup, decisions::add)) {
      if (at != null) {
        pipeline.startAt(at);
      }
      motion.stream(pipeline::accept);
      return new DryRun(decisions, pipeline.ruleProblems(), pipeline.samples());
    }
  }

  List<Decision> ofType(String type) {
    return decisions.stream().filter(decision -> decision.type().equals(type)).toList();
  }
}

package org.fallgate.simulator.evaluation.rehearsal;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.jspecify.annotations.Nullable;

/**
 * What some rules made of some motion, played to a fresh wearer.
 *
 * @param problems a line for each rule that threw, fed itself or flooded
 */
record DryRun(List<Decision> decisions, List<String> problems, long samples) {

  /** Anything that can be played more than once. */
  interface Replayable {
    void stream(Consumer<Sample> sink);
  }

  /** {@code at} is the local time of the first sample, if it is known. */
  static DryRun play(
      Detectors detectors, WearerSetup setup, @Nullable LocalDateTime at, Replayable motion) {
    return play(
        detectors,
        setup,
        pipeline -> {
          if (at != null) {
            pipeline.startAt(at);
          }
          motion.stream(pipeline::accept);
        });
  }

  static DryRun play(Detectors detectors, WearerSetup setup, Consumer<Pipeline> play) {
    List<Decision> decisions = new ArrayList<>();
    try (Pipeline pipeline = detectors.start(setup, decisions::add)) {
      play.accept(pipeline);
      return new DryRun(decisions, pipeline.ruleProblems(), pipeline.samples());
    }
  }

  /** A minute of synthetic motion, with a stumble and a fall in it. */
  static DryRun ofABitOfEverything(Detectors detectors, WearerSetup setup) {
    String script =
        "stand:2,walk:6,stumble:6,sit:5,lie-down:8,get-up:2,walk:5,fall:12,get-up:3,walk:6";
    return play(detectors, setup, LocalDateTime.of(2024, 1, 1, 23, 59, 30), scenario(script));
  }

  static Replayable scenario(String script) {
    return sink -> Scenario.once(Step.parse(script), 100, 1).forEachRemaining(sink);
  }

  List<Decision> ofType(String type) {
    return decisions.stream().filter(decision -> decision.type().equals(type)).toList();
  }
}

package org.fallgate.simulator.evaluation.rehearsal;

import java.util.ArrayDeque;
import java.util.Queue;
import org.fallgate.gateway.config.Example;
import org.fallgate.gateway.detection.DayRecord;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.synthetic.Scenario;

/** Plays all that an example gives to a fresh wearer: days, then motion, silence and inputs. */
final class ExamplePlayer {
  private final Pipeline pipeline;
  private final Queue<Example.TimedInput> due;
  private double lastT;

  ExamplePlayer(Example example, Pipeline pipeline) {
    this.pipeline = pipeline;
    due = new ArrayDeque<>(example.inputs());
    pipeline.paused(example.paused());
    for (DayRecord day : example.days()) {
      pipeline.clock(day.date().plusDays(1).atTime(DayRecord.TOLD_AT));
      pipeline.day(DayRecord.event(day.date(), example.days()));
    }
    if (example.at() != null) {
      pipeline.startAt(example.at());
    }
  }

  void play(Scenario scenario) {
    scenario.forEachRemaining(
        sample -> {
          silentUntil(sample.t());
          accept(sample);
        });
    silentUntil(scenario.seconds());
  }

  void accept(Sample sample) {
    pipeline.accept(sample);
    lastT = sample.t();
    giveInputs();
  }

  /** A second at a time, as on a hub, so that the clock and the inputs go on. */
  private void silentUntil(double t) {
    for (int quietS = Pipeline.SILENCE_S; lastT + quietS <= t; quietS++) {
      pipeline.quietFor(quietS);
      giveInputs();
    }
  }

  private void giveInputs() {
    while (!due.isEmpty() && due.element().after().toMillis() <= pipeline.nowT() * 1000) {
      pipeline.input(due.remove().input());
    }
  }

  boolean hasInputsLeft() {
    return !due.isEmpty();
  }
}

package org.fallgate.simulator.evaluation.training;

import java.util.List;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.dataset.Kind;

/**
 * Samples to train on, with computed labels.
 *
 * @param variant how they were made: recorded, varied, reversed, upright, seated, bed, toppled,
 *     caught or handled
 * @param eventT the impact of a fall, the worst moment of a near-fall or the start of a handling;
 *     NaN in other daily activity
 */
record TrainingExample(String variant, Kind kind, List<Sample> samples, double eventT) {

  TrainingExample with(List<Sample> other) {
    return new TrainingExample(variant, kind, other, eventT);
  }
}

package org.fallgate.simulator.wearable;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.RecordingFile;
import org.fallgate.simulator.synthetic.Scenario;
import org.jspecify.annotations.Nullable;

/**
 * What a wearable plays.
 *
 * @param samples hands over samples with times from 0, perhaps without end
 * @param lastImpactT the true time of the latest impact that is known so far, or null
 */
public record MotionSource(
    boolean synthetic, Consumer<Consumer<Sample>> samples, Supplier<@Nullable Double> lastImpactT) {

  /** Only one wearable can play a scenario. */
  public static MotionSource of(Scenario scenario) {
    return new MotionSource(true, scenario::forEachRemaining, scenario::lastImpactT);
  }

  /**
   * Reads the file through once, so that a bad one is refused before anything is sent.
   *
   * @throws BadInputException if it is bad
   */
  public static MotionSource of(RecordingFile file) {
    file.stream(sample -> {});
    Double impactT = file.impactT();
    return new MotionSource(false, file::stream, () -> impactT);
  }
}

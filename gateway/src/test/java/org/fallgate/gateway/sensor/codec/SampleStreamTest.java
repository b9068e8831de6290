package org.fallgate.gateway.sensor.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleSink;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A WitMotion sensor, which has no clock, at 100 Hz. */
class SampleStreamTest implements SampleSink {
  private static final byte[] FRAME = HexFormat.of().parseHex("5561000000000008" + "00".repeat(12));

  private final List<Double> times = new ArrayList<>();
  private final SampleStream stream =
      new SampleStream(Codec.named("witmotion").orElseThrow(), this);

  /** {@code arrival} gives when a sample that was taken at some time arrives, or NaN if never. */
  private void play(double seconds, DoubleUnaryOperator arrival) {
    stream.start();
    for (int i = 0; i < seconds * 100; i++) {
      double at = arrival.applyAsDouble(i / 100.0);
      if (!Double.isNaN(at)) {
        stream.accept(FRAME, (long) (Math.ceil(at / 0.03) * 0.03e9));
      }
    }
  }

  private double step(int before) {
    return times.get(before) - times.get(before - 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.6, 1, 1.4, 3})
  void aLossKeepsItsLengthAndItsPlace(double seconds) {
    play(20, t -> t >= 10 && t < 10 + seconds - 1e-9 ? Double.NaN : t);

    assertThat(times).hasSize(2000 - (int) Math.round(seconds * 100));
    assertThat(step(1000)).isCloseTo(seconds, within(0.06));
    assertThat(times.get(times.size() - 1)).isCloseTo(20, within(0.2));
  }

  /** The backlog comes at once, or at only twice the sensor's own pace. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5})
  void aStallThatIsMadeUpForLeavesNoGap(double backlogPace) {
    play(20, t -> t < 10 ? t : Math.max(t, 11 + (t - 10) * backlogPace));

    assertThat(times).hasSize(2000);
    assertThat(IntStream.range(1, 2000).mapToDouble(this::step).max().orElseThrow())
        .isLessThan(0.012);
  }

  @Test
  void whatIsHeldToJudgeAPauseIsHandedOverWhenTheLinkDies() {
    play(11.1, t -> t >= 10 && t < 11 ? Double.NaN : t);
    stream.reset();

    assertThat(times).hasSize(1010);
  }

  @Override
  public boolean offer(Packet packet) {
    return times.addAll(packet.samples().stream().map(Sample::t).toList());
  }

  @Override
  public void battery(int percent) {}

  @Override
  public void badFrames(int count) {
    fail("a bad frame");
  }

  @Override
  public void link(String state) {}
}

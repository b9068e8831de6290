package org.fallgate.gateway.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fallgate.gateway.Alerts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class InputMonitorTest {
  private final InputMonitor monitor = new InputMonitor();

  /** Sends a packet a second for 20 s, and returns the fault then. */
  private InputFault after20Seconds(int rateHz, DoubleUnaryOperator clock) {
    InputFault fault = null;
    for (int second = 0; second < 20; second++) {
      List<Sample> packet =
          IntStream.range(second * rateHz, (second + 1) * rateHz)
              .mapToObj(
                  i -> Sample.of(clock.applyAsDouble((double) i / rateHz), i % 7 * 0.002, 0, 1))
              .toList();
      monitor.samples(packet, second * 1_000_000_000L);
      fault = monitor.fault(second * 1_000_000_000L);
    }
    return fault;
  }

  static Stream<Arguments> sensors() {
    return Stream.of(
        sensor("whole seconds", 100, Math::floor, InputFault.CLOCK_COARSE),
        sensor("a stopped clock", 50, t -> 5, InputFault.CLOCK_COARSE),
        sensor("a float after 13 days", 100, t -> (float) (1_100_000 + t), InputFault.CLOCK_COARSE),
        sensor("milliseconds", 100, t -> t * 1000, InputFault.CLOCK_UNIT),
        sensor("epoch milliseconds", 20, t -> 1.8e12 + t * 1000, InputFault.CLOCK_UNIT),
        sensor("minutes", 100, t -> t / 60, InputFault.CLOCK_UNIT),
        sensor("a count of samples", 100, t -> t * 100, InputFault.RATE_LOW),
        sensor("2 Hz", 2, t -> t, InputFault.RATE_LOW),
        sensor("zero in each packet", 100, t -> t % 1, InputFault.CLOCK_BACKWARDS),
        sensor("counting down", 100, t -> -t, InputFault.CLOCK_BACKWARDS),
        sensor("no numbers", 100, t -> Double.NaN, InputFault.NOT_NUMBERS),
        sensor("20 Hz", 20, t -> t, null),
        sensor("400 Hz in epoch seconds", 400, t -> 1.8e9 + t, null),
        sensor("a float after a day", 100, t -> (float) (86_400 + t), null),
        sensor("a clock that restarts", 100, t -> t % 7, null),
        sensor("drop-outs", 50, t -> t + 3 * Math.floor(t), null));
  }

  private static Arguments sensor(
      String name, int rateHz, DoubleUnaryOperator clock, InputFault fault) {
    return Arguments.of(name, rateHz, clock, fault);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("sensors")
  void saysWhyDataCannotBeUsed(
      String name, int rateHz, DoubleUnaryOperator clock, InputFault fault) {
    assertThat(after20Seconds(rateHz, clock)).isEqualTo(fault);
  }

  @Test
  void anUploadThatIsSentTwiceIsNoFault() {
    monitor.samples(Alerts.standing(0, 3000), 0);
    monitor.samples(Alerts.standing(2800, 3000), 0);
    assertThat(monitor.fault(5_000_000_000L)).isNull();
  }

  @Test
  void messagesThatCannotBeReadAreAFaultUntilGoodOnesCome() {
    for (long second = 0; second < 20; second++) {
      monitor.unreadable(second * 1_000_000_000L);
      monitor.fault(second * 1_000_000_000L);
    }
    assertThat(monitor.fault(20_000_000_000L)).isEqualTo(InputFault.UNREADABLE);
    monitor.samples(Alerts.standing(0, 600), 21_000_000_000L);
    assertThat(monitor.fault(21_000_000_000L)).isNull();
  }
}

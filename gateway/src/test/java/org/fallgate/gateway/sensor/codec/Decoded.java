package org.fallgate.gateway.sensor.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.fallgate.gateway.signal.Sample;

/** What a fresh decoder made of some notifications. */
final class Decoded implements Decoder.Output {
  final List<Sample> readings = new ArrayList<>();
  int battery = -1;
  int badFrames;
  int calls;

  static Decoded of(Codec codec, List<byte[]> notifications) {
    Decoded decoded = new Decoded();
    Decoder decoder = codec.newDecoder();
    notifications.forEach(notification -> decoder.decode(notification, decoded));
    return decoded;
  }

  /** Notifications in hex, separated by spaces. */
  static Decoded of(Codec codec, String hex) {
    return of(codec, Arrays.stream(hex.split(" +")).map(HexFormat.of()::parseHex).toList());
  }

  /** Compares with six numbers separated by spaces: g, then degrees a second. */
  void assertReading(int index, String expected) {
    Sample s = readings.get(index);
    double[] v = Arrays.stream(expected.split(" +")).mapToDouble(Double::parseDouble).toArray();
    assertThat(new double[] {s.ax(), s.ay(), s.az()})
        .containsExactly(Arrays.copyOf(v, 3), within(0.0001));
    assertThat(new double[] {s.gx(), s.gy(), s.gz()})
        .containsExactly(Arrays.copyOfRange(v, 3, 6), within(0.01));
  }

  @Override
  public void reading(Sample reading) {
    readings.add(reading);
  }

  @Override
  public void battery(int percent) {
    battery = percent;
  }

  @Override
  public void help() {
    calls++;
  }

  @Override
  public void badFrame() {
    badFrames++;
  }
}

package org.fallgate.gateway.sensor.codec;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.fallgate.gateway.signal.Sample;

/** Movesense. Protocol: movesense.com/docs/esw/gatt_sensordata_protocol. */
final class Movesense implements Decoder {
  static final double RATE_HZ = 104;

  /** Our name for the subscription; the sensor repeats it in every packet. */
  private static final byte REFERENCE = 0x63;

  static final GattProfile PROFILE =
      new GattProfile(
          List.of("Movesense"),
          "34802252-7185-4d5d-b431-630e7050e8f0",
          "34800002-7185-4d5d-b431-630e7050e8f0",
          "34800001-7185-4d5d-b431-630e7050e8f0",
          // A link can outlive the gateway, so any earlier subscription is ended first.
          List.of(command(2, ""), command(1, "/Meas/IMU6/104\0")),
          List.of(),
          List.of(),
          0);

  private static final byte REPLY = 1;
  private static final byte DATA = 2;
  private static final byte DATA_CONTINUED = 3;
  private static final int HEADER_BYTES = 2;
  private static final int CLOCK_BYTES = 4;
  private static final int TRIPLE_BYTES = 12;
  private static final int MAX_PAYLOAD_BYTES = 512;

  private final ByteBuffer payload =
      ByteBuffer.allocate(MAX_PAYLOAD_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  private final FrameSizeCheck usualCount = new FrameSizeCheck();
  private double periodSeconds = 1 / RATE_HZ;
  private double previousStart = Double.NaN;

  private static String command(int code, String path) {
    return HexFormat.of().formatHex(new byte[] {(byte) code, REFERENCE})
        + HexFormat.of().formatHex(path.getBytes(StandardCharsets.US_ASCII));
  }

  @Override
  public void decode(byte[] notification, Output output) {
    int kind =
        notification.length >= HEADER_BYTES && notification[1] == REFERENCE ? notification[0] : 0;
    if (kind == REPLY) {
      return;
    }
    if (kind == DATA && payload.position() > 0) {
      reject(output);
    }
    int size = notification.length - HEADER_BYTES;
    boolean expected = kind == DATA || (kind == DATA_CONTINUED && payload.position() > 0);
    if (!expected || size > payload.remaining()) {
      reject(output);
      return;
    }
    payload.put(notification, HEADER_BYTES, size);
    int sampleBytes = payload.position() - CLOCK_BYTES;
    int count = sampleBytes / (2 * TRIPLE_BYTES);
    if (count > 0 && sampleBytes % (2 * TRIPLE_BYTES) == 0 && usualCount.accepts(count)) {
      read(count, output);
    } else if (kind == DATA_CONTINUED) {
      reject(output);
    }
  }

  private void read(int count, Output output) {
    double start = Integer.toUnsignedLong(payload.getInt(0)) / 1000.0;
    // Only the first sample is stamped, and the chip's true rate is some percent off its label.
    double measured = (start - previousStart) / count;
    if (Math.abs(measured * RATE_HZ - 1) < 0.2) {
      periodSeconds += 0.1 * (measured - periodSeconds);
    }
    previousStart = start;
    List<Sample> readings = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      int a = CLOCK_BYTES + i * TRIPLE_BYTES;
      int g = a + count * TRIPLE_BYTES;
      readings.add(
          Sample.of(
              start + i * periodSeconds,
              payload.getFloat(a) / Sample.STANDARD_GRAVITY,
              payload.getFloat(a + 4) / Sample.STANDARD_GRAVITY,
              payload.getFloat(a + 8) / Sample.STANDARD_GRAVITY,
              payload.getFloat(g),
              payload.getFloat(g + 4),
              payload.getFloat(g + 8)));
    }
    if (readings.stream().allMatch(PlausibleRange::reading)) {
      readings.forEach(output::reading);
      payload.clear();
    } else {
      reject(output);
    }
  }

  private void reject(Output output) {
    payload.clear();
    output.badFrame();
  }
}

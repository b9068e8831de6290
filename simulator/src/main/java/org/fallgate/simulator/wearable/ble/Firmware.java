package org.fallgate.simulator.wearable.ble;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fallgate.gateway.sensor.codec.Codec;
import org.fallgate.gateway.signal.Sample;

/**
 * What one kind of sensor does with commands and motion. It shares no constant with the gateway's
 * codecs, so that a slip on either side shows. One thread at a time.
 */
abstract class Firmware {
  record Identity(
      String name,
      String service,
      boolean advertisesService,
      String data,
      String control,
      boolean batteryService) {}

  private final SensorSampler resampler = new SensorSampler();
  private int batteryPercent = 90;

  static Firmware of(Codec codec) {
    return switch (codec) {
      case WITMOTION -> new WitMotionFirmware();
      case MOVESENSE -> new MovesenseFirmware();
      case METAMOTION -> new MetaMotionFirmware();
      case UART -> new TextFirmware(TextFirmware.NORDIC_UART);
      case HM10 -> new TextFirmware(TextFirmware.HM10);
    };
  }

  abstract Identity identity();

  /** Obeys a write, and returns the notifications that answer it. */
  abstract List<byte[]> command(byte[] value);

  /** Whether it has been told all that it needs to stream at a useful rate. */
  abstract boolean isStarted();

  abstract double rateHz();

  /** Whether its packets say when their samples were taken. */
  abstract boolean hasClock();

  /** The notifications for these readings, which are timed on the sensor's clock. */
  abstract List<byte[]> encode(List<Sample> readings);

  /** Forgets whatever does not outlast a connection. */
  abstract void disconnected();

  final List<byte[]> sense(List<Sample> motion) {
    return encode(resampler.read(motion, rateHz()));
  }

  final int batteryPercent() {
    return batteryPercent;
  }

  final void batteryPercent(int percent) {
    batteryPercent = percent;
  }

  static ByteBuffer frame(int length, int first, int second) {
    return ByteBuffer.allocate(length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put((byte) first)
        .put((byte) second);
  }

  /** Appends 16-bit counts, which saturate as a converter's do. */
  static ByteBuffer putCounts(ByteBuffer frame, double countsPerUnit, double... values) {
    for (double value : values) {
      long counts = Math.round(value * countsPerUnit);
      frame.putShort((short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, counts)));
    }
    return frame;
  }

  static List<byte[]> cut(byte[] bytes, int size) {
    List<byte[]> parts = new ArrayList<>();
    for (int at = 0; at < bytes.length; at += size) {
      parts.add(Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + size)));
    }
    return parts;
  }
}

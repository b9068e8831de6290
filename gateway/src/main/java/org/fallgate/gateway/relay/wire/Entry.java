package org.fallgate.gateway.relay.wire;

import io.vertx.core.buffer.Buffer;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fallgate.gateway.signal.Sample;

/**
 * One thing that a sensor sent. A binary frame holds what to add to the relay's clock to get the
 * hub's, and then any number of entries.
 *
 * @param number from 1, in order of arrival
 * @param value a battery's charge in percent
 */
public record Entry(
    long number, long arrivedNanos, String address, Kind kind, int value, List<Sample> samples) {
  private static final int ADDRESS_BYTES = 17;
  private static final int HEAD_BYTES = 2 * Long.BYTES + ADDRESS_BYTES + 1 + 2 * Integer.BYTES;
  private static final int SAMPLE_BYTES = Double.BYTES + 1 + 6 * Float.BYTES;

  /** Their order is part of the format. */
  public enum Kind {
    SAMPLES,
    BATTERY,
    HELP,
    BAD_FRAME
  }

  public byte[] bytes() {
    ByteBuffer out = ByteBuffer.allocate(HEAD_BYTES + samples.size() * SAMPLE_BYTES);
    out.putLong(number).putLong(arrivedNanos).put(address.getBytes(StandardCharsets.US_ASCII));
    out.put((byte) kind.ordinal()).putInt(value).putInt(samples.size());
    for (Sample it : samples) {
      out.putDouble(it.t()).put((byte) (it.hasGyro() ? 1 : 0));
      out.putFloat((float) it.ax()).putFloat((float) it.ay()).putFloat((float) it.az());
      out.putFloat((float) it.gx()).putFloat((float) it.gy()).putFloat((float) it.gz());
    }
    return out.array();
  }

  public static Buffer frame(long toHubNanos, List<byte[]> entries) {
    Buffer frame = Buffer.buffer().appendLong(toHubNanos);
    entries.forEach(frame::appendBytes);
    return frame;
  }

  /** With their arrivals on the hub's clock; empty if this is no frame. */
  public static Optional<List<Entry>> ofFrame(byte[] frame) {
    try {
      ByteBuffer in = ByteBuffer.wrap(frame);
      long toHubNanos = in.getLong();
      List<Entry> entries = new ArrayList<>();
      while (in.hasRemaining()) {
        entries.add(read(in, toHubNanos));
      }
      return Optional.of(entries);
    } catch (BufferUnderflowException | IndexOutOfBoundsException garbage) {
      return Optional.empty();
    }
  }

  private static Entry read(ByteBuffer in, long toHubNanos) {
    long number = in.getLong();
    long arrivedNanos = in.getLong() + toHubNanos;
    byte[] address = new byte[ADDRESS_BYTES];
    Kind kind = Kind.values()[in.get(address).get()];
    int value = in.getInt();
    List<Sample> samples = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      double t = in.getDouble();
      boolean hasGyro = in.get() != 0;
      samples.add(
          new Sample(
              t,
              in.getFloat(),
              in.getFloat(),
              in.getFloat(),
              in.getFloat(),
              in.getFloat(),
              in.getFloat(),
              hasGyro));
    }
    return new Entry(
        number, arrivedNanos, new String(address, StandardCharsets.US_ASCII), kind, value, samples);
  }
}

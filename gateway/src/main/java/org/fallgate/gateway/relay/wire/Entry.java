package org.fallgate.gateway.relay.wire;

import io.vertx.core.buffer.Buffer;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleBytes;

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

  /** Their order is part of the format. */
  public enum Kind {
    SAMPLES,
    BATTERY,
    HELP,
    BAD_FRAME
  }

  public byte[] bytes() {
    ByteBuffer out = ByteBuffer.allocate(HEAD_BYTES + samples.size() * SampleBytes.SIZE);
    out.putLong(number).putLong(arrivedNanos).put(address.getBytes(StandardCharsets.US_ASCII));
    out.put((byte) kind.ordinal()).putInt(value).putInt(samples.size());
    samples.forEach(it -> SampleBytes.write(it, out));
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
      samples.add(SampleBytes.read(in));
    }
    return new Entry(
        number, arrivedNanos, new String(address, StandardCharsets.US_ASCII), kind, value, samples);
  }
}

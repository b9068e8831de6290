package org.fallgate.gateway.sensor.codec;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Finds frames whose two-byte header fixes their length, however notifications cut or join them.
 * These frames have no checksum, and a short one completed with its successor's header would read
 * as a violent blow, so the position of the next header is used as a check wherever it is known.
 */
abstract class FixedFrames implements Decoder {
  private static final byte[] NOTHING = new byte[0];

  private final int trailerLength;
  private byte[] held = NOTHING;
  private int trailerLeft;
  private boolean skipping;

  /**
   * @param trailerLength how many bytes some models append to a frame; they are passed over
   */
  FixedFrames(int trailerLength) {
    this.trailerLength = trailerLength;
  }

  /** The length of the frame that starts like this, header included; zero if none does. */
  abstract int length(byte first, byte second);

  /** Reads one whole frame, by absolute index. */
  abstract void read(ByteBuffer frame, Output output);

  /** Whether the bytes from here on, which may be few, look like a trailer. */
  boolean isTrailer(byte[] bytes, int at) {
    return false;
  }

  @Override
  public final void decode(byte[] notification, Output output) {
    byte[] bytes = notification;
    if (lengthAt(held, 0) > 0 && isWholeFrames(notification)) {
      skip(output);
    } else if (held.length > 0) {
      bytes = ByteBuffer.allocate(held.length + bytes.length).put(held).put(bytes).array();
    }
    int at = 0;
    while (at + 2 <= bytes.length) {
      int length = lengthAt(bytes, at);
      if (length == 0 && trailerLeft > 0) {
        trailerLeft--;
        at++;
      } else if (length == 0 || isCutShort(bytes, at, at + length)) {
        skip(output);
        at++;
      } else if (at + length <= bytes.length) {
        take(ByteBuffer.wrap(bytes).slice(at, length), output);
        at += length;
      } else {
        break;
      }
    }
    held = at == bytes.length ? NOTHING : Arrays.copyOfRange(bytes, at, bytes.length);
  }

  private void take(ByteBuffer frame, Output output) {
    if (trailerLeft > 0 && trailerLeft < trailerLength) {
      output.badFrame(); // What followed the last frame was too short for a trailer.
    }
    skipping = false;
    trailerLeft = trailerLength;
    read(frame.order(ByteOrder.LITTLE_ENDIAN), output);
  }

  /** One run of unusable bytes counts as one bad frame. */
  private void skip(Output output) {
    if (!skipping) {
      output.badFrame();
    }
    skipping = true;
    trailerLeft = 0;
  }

  private boolean isWholeFrames(byte[] bytes) {
    int length = lengthAt(bytes, 0);
    return length > 0
        && (bytes.length % length == 0 || bytes.length % (length + trailerLength) == 0);
  }

  private boolean isCutShort(byte[] bytes, int start, int end) {
    if (end + 2 > bytes.length || lengthAt(bytes, end) > 0 || isTrailer(bytes, end)) {
      return false;
    }
    for (int at = start + 2; at < end; at++) {
      if (lengthAt(bytes, at) > 0) {
        return true;
      }
    }
    return false;
  }

  private int lengthAt(byte[] bytes, int at) {
    return at + 2 <= bytes.length ? length(bytes[at], bytes[at + 1]) : 0;
  }
}

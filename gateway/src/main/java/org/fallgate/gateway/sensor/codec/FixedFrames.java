package org.fallgate.gateway.sensor.codec;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Finds frames of one length, each with a two-byte header, however notifications cut or join them.
 * These frames have no checksum, and a short one completed with its successor's header would read
 * as a violent blow, so the position of the next header is used as a check wherever it is known.
 */
abstract class FixedFrames implements Decoder {
  private final int length;
  private final ByteBuffer frame;
  private byte[] held = new byte[0];
  private boolean skipping;

  FixedFrames(int length) {
    this.length = length;
    this.frame = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
  }

  abstract boolean isHeader(byte first, byte second);

  /** Reads one whole frame, by absolute index. The buffer is reused. */
  abstract void read(ByteBuffer frame, Output output);

  @Override
  public final void decode(byte[] notification, Output output) {
    byte[] bytes = notification;
    if (held.length > 0 && notification.length % length == 0 && headerAt(notification, 0)) {
      skip(output);
    } else if (held.length > 0) {
      bytes = ByteBuffer.allocate(held.length + bytes.length).put(held).put(bytes).array();
    }
    int at = 0;
    while (at + 2 <= bytes.length) {
      if (!headerAt(bytes, at) || isCutShort(bytes, at)) {
        skip(output);
        at++;
      } else if (at + length <= bytes.length) {
        skipping = false;
        read(frame.put(0, bytes, at, length), output);
        at += length;
      } else {
        break;
      }
    }
    if (held.length != bytes.length - at) {
      held = new byte[bytes.length - at];
    }
    System.arraycopy(bytes, at, held, 0, held.length);
  }

  /** One run of unusable bytes counts as one bad frame. */
  private void skip(Output output) {
    if (!skipping) {
      output.badFrame();
    }
    skipping = true;
  }

  private boolean isCutShort(byte[] bytes, int start) {
    int end = start + length;
    if (end + 2 > bytes.length || headerAt(bytes, end)) {
      return false;
    }
    for (int at = start + 2; at < end; at++) {
      if (headerAt(bytes, at)) {
        return true;
      }
    }
    return false;
  }

  private boolean headerAt(byte[] bytes, int at) {
    return at + 2 <= bytes.length && isHeader(bytes[at], bytes[at + 1]);
  }
}

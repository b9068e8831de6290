package org.fallgate.gateway.sensor.codec;

/**
 * Tells a frame that lost its end from a short one, in formats that state no length: a size smaller
 * than the usual one is believed only when it comes twice running.
 */
final class FrameSizeCheck {
  private int usual;
  private int previous;

  boolean accepts(int size) {
    boolean accepted = size >= usual || size == previous;
    if (size == previous || usual == 0) {
      usual = size;
    }
    previous = size;
    return accepted;
  }
}

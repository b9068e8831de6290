package org.fallgate.cli;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes small ONNX files. The numbers are onnx.proto's fields. */
final class OnnxGraph {
  private OnnxGraph() {}

  static byte[] model(byte[]... parts) {
    return joined(
        number(1, 8), message(7, joined(parts), text(2, "mine")), message(8, number(2, 17)));
  }

  static byte[] node(String operator, String in, String out) {
    return message(1, text(1, in), text(2, out), text(4, operator));
  }

  /** From "in" to "mean", over this axis. */
  static byte[] mean(int axis) {
    byte[] over = message(5, text(1, "axes"), number(8, axis), number(20, 7));
    byte[] dropAxis = message(5, text(1, "keepdims"), number(3, 0), number(20, 2));
    return message(1, text(1, "in"), text(2, "mean"), text(4, "ReduceMean"), over, dropAxis);
  }

  /** The winning class, as the first output. */
  static byte[] label() {
    return joined(
        node("ArgMax", "mean", "label"),
        message(12, text(1, "label"), message(2, message(1, number(1, 7)))));
  }

  /** Adds to "mean" two weights that are in another file, and gives "sum". */
  static byte[] externalBias() {
    byte[] location = message(13, text(1, "location"), text(2, "mine.onnx.data"));
    return joined(
        message(1, text(1, "mean"), text(1, "bias"), text(2, "sum"), text(4, "Add")),
        message(5, number(1, 2), number(2, 1), text(8, "bias"), location, number(14, 1)));
  }

  static byte[] input(int... shape) {
    return floats(11, "in", shape);
  }

  static byte[] output() {
    return floats(12, "out", 1, 2);
  }

  private static byte[] floats(int field, String name, int... shape) {
    byte[][] sizes =
        Arrays.stream(shape).mapToObj(size -> message(1, number(1, size))).toArray(byte[][]::new);
    return message(field, text(1, name), message(2, message(1, number(1, 1), message(2, sizes))));
  }

  private static byte[] text(int field, String value) {
    return message(field, value.getBytes(StandardCharsets.UTF_8));
  }

  private static byte[] message(int field, byte[]... parts) {
    byte[] body = joined(parts);
    return joined(varint(field << 3 | 2), varint(body.length), body);
  }

  private static byte[] number(int field, int value) {
    return joined(varint(field << 3), varint(value));
  }

  private static byte[] varint(int value) {
    return value < 128
        ? new byte[] {(byte) value}
        : joined(new byte[] {(byte) (value | 128)}, varint(value >> 7));
  }

  private static byte[] joined(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }
}

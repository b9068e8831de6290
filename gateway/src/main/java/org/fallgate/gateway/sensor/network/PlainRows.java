package org.fallgate.gateway.sensor.network;

import com.fasterxml.jackson.core.io.NumberInput;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.sensor.Sample;
import org.jspecify.annotations.Nullable;

/**
 * Reads the message that a live wearable sends fifty times a second: rows of numbers and nothing
 * else. Setting up Jackson for each took longer than conditioning its samples. Any other message,
 * and every error, is left to {@link SensorMessage}.
 */
final class PlainRows {
  private static final int MAX_BYTES = 16 << 10;
  private static final byte[] KEY = "\"samples\"".getBytes(StandardCharsets.US_ASCII);

  /**
   * So many digits and their power of ten are exact doubles, and so the quotient is rounded once.
   */
  private static final int EXACT_DIGITS = 15;

  private static final int MAX_DIGITS = 30;

  private final byte[] bytes;
  private int at;

  private PlainRows(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Null unless the message is just {@code {"samples": [[...], ...]}}. */
  static @Nullable List<Sample> read(byte[] bytes) {
    return bytes.length > MAX_BYTES ? null : new PlainRows(bytes).message();
  }

  private @Nullable List<Sample> message() {
    if (next() != '{' || !key() || next() != ':' || next() != '[') {
      return null;
    }
    List<Sample> samples = new ArrayList<>();
    int after;
    do {
      Sample sample = next() == '[' ? row() : null;
      if (sample == null) {
        return null;
      }
      samples.add(sample);
      after = next();
    } while (after == ',');
    return after == ']' && next() == '}' && next() < 0 ? samples : null;
  }

  private boolean key() {
    skipSpace();
    for (byte letter : KEY) {
      if (byteAt(at++) != letter) {
        return false;
      }
    }
    return true;
  }

  private @Nullable Sample row() {
    double[] v = new double[SensorMessage.COLUMNS];
    int count = 0;
    int after;
    do {
      v[count] = number();
      if (Double.isNaN(v[count++])) {
        return null;
      }
      after = next();
    } while (after == ',' && count < v.length);
    return after == ']' ? SensorMessage.sample(v, count) : null;
  }

  /** NaN where there is no number. */
  private double number() {
    skipSpace();
    int start = at;
    boolean negative = byteAt(at) == '-';
    int first = negative ? ++at : at;
    int point = -1;
    long digits = 0;
    for (; at < bytes.length; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = digits * 10 + digit;
      } else if (bytes[at] == '.' && point < 0) {
        point = at;
      } else {
        break;
      }
    }
    int whole = (point < 0 ? at : point) - first;
    int decimals = point < 0 ? 0 : at - point - 1;
    boolean json = whole > 0 && point != at - 1 && (whole == 1 || bytes[first] != '0');
    if (!json || whole + decimals > MAX_DIGITS) {
      return Double.NaN;
    }
    if (exponent() || whole + decimals > EXACT_DIGITS) {
      String text = new String(bytes, start, at - start, StandardCharsets.ISO_8859_1);
      return NumberInput.parseDouble(text, true);
    }
    double scale = 1;
    for (int i = 0; i < decimals; i++) {
      scale *= 10;
    }
    // As a whole number, -0 is 0.
    return point < 0 && negative ? (double) -digits : digits / (negative ? -scale : scale);
  }

  /** Passes an exponent of one or two digits, as most languages write for values near zero. */
  private boolean exponent() {
    if (byteAt(at) != 'e' && byteAt(at) != 'E') {
      return false;
    }
    int digit = byteAt(at + 1) == '-' || byteAt(at + 1) == '+' ? at + 2 : at + 1;
    if (!isDigit(byteAt(digit))) {
      return false;
    }
    at = isDigit(byteAt(digit + 1)) ? digit + 2 : digit + 1;
    return true;
  }

  private static boolean isDigit(int letter) {
    return letter >= '0' && letter <= '9';
  }

  private int byteAt(int index) {
    return index < bytes.length ? bytes[index] & 0xff : -1;
  }

  /** The next byte that is not white space; negative at the end. */
  private int next() {
    skipSpace();
    return byteAt(at++);
  }

  private void skipSpace() {
    while (at < bytes.length
        && (bytes[at] == ' ' || bytes[at] == '\n' || bytes[at] == '\r' || bytes[at] == '\t')) {
      at++;
    }
  }
}

package org.fallgate.gateway.sensor.network;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One push from Sensor Logger, in the app's own units. The format is PUSHING.md in
 * github.com/tszheichoi/awesome-sensor-logger.
 *
 * @param number counts up within a session
 * @param readings oldest first
 */
record PhoneBatch(String session, long number, List<Reading> readings) {

  /** In the order that readings with one time stamp are applied: acceleration comes last. */
  enum Kind {
    BATTERY,
    GRAVITY,
    GYROSCOPE,
    LINEAR,
    TOTAL
  }

  /** A battery's level, from 0 to 1, is in {@code x}. */
  record Reading(Kind kind, long epochNanos, double x, double y, double z) {}

  private static final Map<String, Kind> KINDS =
      Map.of(
          "battery", Kind.BATTERY,
          "gravity", Kind.GRAVITY,
          "gyroscope", Kind.GYROSCOPE,
          "accelerometer", Kind.LINEAR,
          "totalacceleration", Kind.TOTAL);

  boolean has(Kind kind) {
    return readings.stream().anyMatch(reading -> reading.kind() == kind);
  }

  /** Reads the "payload" list, leaving out the sensors that detection does not use. */
  static List<Reading> readings(JsonParser in) throws IOException {
    List<Reading> readings = new ArrayList<>();
    boolean list = in.isExpectedStartArrayToken();
    while (list && in.nextToken() == JsonToken.START_OBJECT) {
      Reading reading = reading(in);
      if (reading != null) {
        readings.add(reading);
      }
    }
    if (in.currentToken() != JsonToken.END_ARRAY) {
      throw new BadMessageException("\"payload\" is not a list of Sensor Logger readings");
    }
    readings.sort(Comparator.comparingLong(Reading::epochNanos).thenComparing(Reading::kind));
    return readings;
  }

  private static @Nullable Reading reading(JsonParser in) throws IOException {
    Kind kind = null;
    long time = 0;
    double[] xyz = {Double.NaN, Double.NaN, Double.NaN};
    for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
      JsonToken value = in.nextToken();
      if (name.equals("name")) {
        kind = KINDS.get(in.getValueAsString(""));
      } else if (name.equals("time")) {
        time = in.getValueAsLong();
      } else if (name.equals("values") && value == JsonToken.START_OBJECT) {
        axes(in, xyz);
      }
      in.skipChildren();
    }
    return kind == null ? null : new Reading(kind, time, xyz[0], xyz[1], xyz[2]);
  }

  private static void axes(JsonParser in, double[] xyz) throws IOException {
    for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
      double value = in.nextToken().isNumeric() ? in.getDoubleValue() : Double.NaN;
      switch (name) {
        case "x", "batteryLevel" -> xyz[0] = value;
        case "y" -> xyz[1] = value;
        case "z" -> xyz[2] = value;
        default -> in.skipChildren();
      }
      in.skipChildren();
    }
  }
}

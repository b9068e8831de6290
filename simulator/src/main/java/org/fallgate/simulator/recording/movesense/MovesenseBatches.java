package org.fallgate.simulator.recording.movesense;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.option.ReadContext;
import org.fallgate.simulator.recording.table.DeviceFilter;
import org.fallgate.simulator.recording.text.NumberParser;
import org.fallgate.simulator.recording.text.TextFile;
import org.fallgate.simulator.recording.text.Unreadable;
import org.jspecify.annotations.Nullable;

/**
 * Streams one sensor's batches out of Movesense's JSON. The data logger, the Showcase app and saved
 * notifications each wrap them differently, so any object with the sensor's array counts. Owned by
 * one thread.
 */
public final class MovesenseBatches {
  private static final Pattern JSON =
      Pattern.compile("\\s*+(?:(?://|```).*+\\s*+){0,20}[\\[\\s]*+\\{\\s*+\"");

  /** Keys that wrap batches. Any other key above a list of them names a device. */
  private static final Pattern WRAPPER =
      Pattern.compile("(?i)(meas)?(acc|gyro|imu\\w*)?|data:?|samples|body");

  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .enable(
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  /**
   * @param readings x, y and z of each sample; never empty
   */
  record Batch(double timeMs, List<double[]> readings) {}

  /** What has been read of an object that is still open. */
  private static final class Open {
    private double timeMs = Double.NaN;
    private List<double[]> readings = List.of();
    private String serial = "";
  }

  private final String name;
  private final String array;
  private final ReadContext context;
  private final JsonParser json;
  private final DeviceFilter devices;
  private final Deque<Open> open = new ArrayDeque<>();
  private boolean ended;

  /**
   * @param array the key of the sensor's samples, such as ArrayAcc
   */
  MovesenseBatches(TextFile file, String array, ReadContext context) {
    this.name = file.name();
    this.array = array;
    this.context = context;
    this.devices = new DeviceFilter(name, context);
    try {
      this.json = MAPPER.createParser(file);
    } catch (IOException e) {
      throw Unreadable.file(name, e);
    }
  }

  public static boolean isJson(TextFile file) {
    return JSON.matcher(file.head()).lookingAt();
  }

  /** Null at the end. */
  @Nullable Batch next() {
    try {
      while (!ended) {
        Batch batch = take(json.nextToken());
        if (batch != null) {
          return batch;
        }
      }
    } catch (JsonProcessingException e) {
      if (!String.valueOf(e.getOriginalMessage()).startsWith("Unexpected end-of-input")) {
        throw bad("this is not valid JSON; export the recording again");
      }
      ended = true;
      context.warn(name, "the log is cut off, and was read as far as it goes");
    } catch (IOException e) {
      throw Unreadable.file(name, e);
    }
    devices.requireOne();
    return null;
  }

  private @Nullable Batch take(@Nullable JsonToken token) throws IOException {
    ended = token == null;
    if (token == JsonToken.START_OBJECT) {
      open.push(new Open());
    } else if (token == JsonToken.END_OBJECT) {
      return close(open.pop());
    } else if (token == JsonToken.FIELD_NAME) {
      readField(json.currentName(), open.element());
    }
    return null;
  }

  private void readField(String key, Open object) throws IOException {
    if (key.equalsIgnoreCase(array)) {
      object.readings = new ArrayList<>();
      for (JsonNode sample : value()) {
        object.readings.add(new double[] {axis(sample, "x"), axis(sample, "y"), axis(sample, "z")});
      }
    } else if (key.equalsIgnoreCase("Timestamp")) {
      // Objects around the batches may have a date under the same key.
      object.timeMs = NumberParser.orNaN(value().asText());
    } else if (key.equalsIgnoreCase("Uri") || key.equalsIgnoreCase("Serial")) {
      object.serial = value().asText().replaceFirst("^(suunto://)?([^/]*).*", "$2");
    }
  }

  private @Nullable Batch close(Open object) throws IOException {
    if (object.readings.isEmpty()) {
      return null;
    }
    // A notification names its sensor beside the body, perhaps after it.
    if ("Body".equals(json.currentName()) && !open.isEmpty()) {
      open.element().timeMs = object.timeMs;
      open.element().readings = object.readings;
      return null;
    }
    if (Double.isNaN(object.timeMs)) {
      throw bad("a batch has no Timestamp in milliseconds; export the recording again");
    }
    return devices.accepts(device(object)) ? new Batch(object.timeMs, object.readings) : null;
  }

  private String device(Open object) {
    String device = object.serial;
    for (Open outer : open) {
      device = device.isEmpty() ? outer.serial : device;
    }
    boolean listed = false;
    for (JsonStreamContext at = json.getParsingContext(); at != null; at = at.getParent()) {
      listed |= at.inArray();
      String key = at.getCurrentName();
      if (device.isEmpty() && listed && key != null && !WRAPPER.matcher(key).matches()) {
        device = key;
      }
    }
    return device;
  }

  private JsonNode value() throws IOException {
    json.nextToken();
    return MAPPER.readTree(json);
  }

  private double axis(JsonNode sample, String key) {
    JsonNode value = sample.has(key) ? sample.path(key) : sample.path(key.toUpperCase(Locale.ROOT));
    if (value.isNumber()) {
      return value.doubleValue();
    }
    if (!value.isValueNode()) {
      throw bad(
          "a sample in " + array + " has no number '" + key + "'; export the recording again");
    }
    try {
      return new NumberParser().parse(value.asText().strip());
    } catch (NumberFormatException e) {
      throw bad(Unreadable.quoted(value.asText()) + " in " + array + " " + e.getMessage());
    }
  }

  private BadInputException bad(String problem) {
    JsonLocation at = json.currentLocation();
    return new BadInputException(
        "%s:%d:%d: %s".formatted(name, at.getLineNr(), at.getColumnNr(), problem));
  }
}

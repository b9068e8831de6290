package org.fallgate.gateway.sensor.network;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/**
 * One JSON message from a sensor: rows of samples, or a batch pushed by Sensor Logger.
 *
 * @param token the sensor's token, where the transport has no header for it
 */
public record SensorMessage(
    List<Sample> samples,
    @Nullable PhoneBatch phone,
    @Nullable Integer batteryPercent,
    @Nullable String token) {

  /** Over HTTP; about 20 minutes of samples at 100 Hz. */
  public static final int MAX_UPLOAD_BYTES = 8 << 20;

  /** Over WebSocket and MQTT, where messages are decoded on the event loop. */
  public static final int MAX_STREAMED_BYTES = 256 << 10;

  /** Bounds the heap that one message of very short rows can take. */
  static final int MAX_ROWS = 150_000;

  private static final String SHAPE = "send {\"samples\": [[t,ax,ay,az,gx,gy,gz], ...]}";

  // Python and many firmwares write NaN bare. Detection counts and drops such a sample, which is
  // better than refusing the good samples around it.
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .build();

  /** Decodes all of a message, or throws {@link BadMessageException}. Any thread may call. */
  public static SensorMessage decode(byte[] bytes) {
    try (JsonParser in = JSON.createParser(bytes)) {
      if (in.nextToken() != JsonToken.START_OBJECT) {
        throw new BadMessageException("not a JSON object; " + SHAPE);
      }
      SensorMessage message = fields(in);
      if (in.nextToken() != null) {
        throw new BadMessageException("more follows the JSON object; send one in each message");
      }
      return message;
    } catch (IOException e) {
      JsonLocation at = e instanceof JsonProcessingException json ? json.getLocation() : null;
      String place = at == null ? "" : " at byte " + at.getByteOffset();
      throw new BadMessageException("broken JSON" + place + "; " + SHAPE);
    }
  }

  private static SensorMessage fields(JsonParser in) throws IOException {
    List<Sample> samples = null;
    List<PhoneBatch.Reading> readings = null;
    Integer battery = null;
    String token = null;
    String session = "";
    long number = 0;
    for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
      in.nextToken();
      switch (name) {
        case "samples" -> samples = rows(in, samples == null ? new ArrayList<>() : samples);
        case "battery" -> battery = percent(in);
        case "token" -> token = in.getValueAsString();
        case "payload" -> readings = PhoneBatch.readings(in);
        case "sessionId" -> session = in.getValueAsString("");
        case "messageId" -> number = in.getValueAsLong();
        default -> in.skipChildren();
      }
      in.skipChildren();
    }
    if (samples == null && readings == null && battery == null) {
      throw new BadMessageException("no \"samples\"; " + SHAPE);
    }
    return new SensorMessage(
        samples == null ? List.of() : samples,
        readings == null ? null : new PhoneBatch(session, number, readings),
        battery,
        token);
  }

  private static @Nullable Integer percent(JsonParser in) throws IOException {
    // A battery gauge that reads nonsense must not cost the samples beside it.
    double value = in.getValueAsDouble(-1);
    return in.currentToken().isNumeric() && value >= 0 && value <= 100
        ? Integer.valueOf((int) Math.round(value))
        : null;
  }

  private static List<Sample> rows(JsonParser in, List<Sample> samples) throws IOException {
    if (!in.isExpectedStartArrayToken()) {
      throw new BadMessageException("\"samples\" is not a list; " + SHAPE);
    }
    double[] v = new double[7];
    while (in.nextToken() != JsonToken.END_ARRAY) {
      if (samples.size() == MAX_ROWS) {
        throw new BadMessageException("more than " + MAX_ROWS + " rows; send smaller batches");
      }
      switch (in.isExpectedStartArrayToken() ? numbers(in, v) : -1) {
        case 7 -> samples.add(Sample.of(v[0], v[1], v[2], v[3], v[4], v[5], v[6]));
        case 4 -> samples.add(Sample.of(v[0], v[1], v[2], v[3]));
        default ->
            throw new BadMessageException(
                "row "
                    + (samples.size() + 1)
                    + " is not a sample; give 7 numbers (t,ax,ay,az,gx,gy,gz), or the first 4");
      }
    }
    return samples;
  }

  /** Returns how many numbers the row held, or -1 when it held something else or too many. */
  private static int numbers(JsonParser in, double[] into) throws IOException {
    int count = 0;
    for (JsonToken next = in.nextToken(); next != JsonToken.END_ARRAY; next = in.nextToken()) {
      if (count == into.length || !(next.isNumeric() || next == JsonToken.VALUE_NULL)) {
        return -1;
      }
      // JavaScript writes NaN as null.
      into[count++] = next.isNumeric() ? in.getDoubleValue() : Double.NaN;
    }
    return count;
  }
}

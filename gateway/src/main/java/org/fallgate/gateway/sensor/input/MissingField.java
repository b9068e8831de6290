package org.fallgate.gateway.sensor.input;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.fallgate.gateway.config.Config;
import org.fallgate.rules.event.Input;
import org.jspecify.annotations.Nullable;

/**
 * Tells a {@code field} that is misnamed from one that has had no cause to come: a button reports
 * its battery for weeks between presses. Owned by the event loop.
 */
final class MissingField {
  private static final int MISSES = 3;
  private static final int MAX_FIELDS = 200;
  private static final int MAX_SHOWN = 12;
  private static final int MAX_PATH_LENGTH = 80;

  /** What Zigbee2MQTT and Shelly devices say of themselves. */
  private static final Pattern HOUSEKEEPING =
      Pattern.compile(
          "(?i)(batt|volt|linkquality|rssi|last_seen|elapsed|update|device[._]|temperature|tamper"
              + "|src$|dst$|method$|params\\.(ts$|sys\\.|wifi\\.|mqtt\\.|cloud\\.)).*");

  private static final Pattern ALARM = Pattern.compile("(?i)(.*\\.)?(sos|alarm|emergency)");

  private final Config.Input input;
  private boolean came;
  private int misses;
  private @Nullable InputProblem fault;

  MissingField(Config.Input input) {
    this.input = input;
  }

  void heard(Reading reading) {
    String field = input.field();
    came |= reading.value() != null;
    if (came || field == null) {
      fault = null;
      return;
    }
    Map<String, String> fields = new LinkedHashMap<>();
    collect("", reading.json(), fields);
    fields.keySet().removeIf(HOUSEKEEPING.asMatchPredicate());
    if (fields.entrySet().stream().anyMatch(it -> looksLikeAPress(it.getKey(), it.getValue()))) {
      fault = fault(InputProblem.Kind.MISREAD, fields);
    } else if (!fields.isEmpty() && ++misses >= MISSES && fault == null) {
      fault =
          fault(
              Payloads.isEvent(field) ? InputProblem.Kind.DOUBT : InputProblem.Kind.MISREAD,
              fields);
    }
  }

  @Nullable InputProblem fault() {
    return fault;
  }

  private boolean looksLikeAPress(String path, String value) {
    boolean on = Boolean.TRUE.equals(Input.state(value));
    boolean word = Input.state(value) == null && !Input.isNoReading(value);
    return (Payloads.isEvent(path) && (on || word))
        || (ALARM.matcher(path).matches() && on)
        || (word && value.equalsIgnoreCase(input.equalTo()));
  }

  private InputProblem fault(InputProblem.Kind kind, Map<String, String> fields) {
    List<String> shown = fields.keySet().stream().limit(MAX_SHOWN).toList();
    return new InputProblem(
        kind,
        "no message has had the field '%s', but there were: %s; correct 'field', and try the device"
            .formatted(input.field(), String.join(", ", shown)));
  }

  /** Each plain value, by the path that {@code field} would name it with. */
  private static void collect(String path, JsonNode node, Map<String, String> fields) {
    if (fields.size() >= MAX_FIELDS || path.length() > MAX_PATH_LENGTH) {
      return;
    }
    if (node.isArray()) {
      for (int i = 0; i < Math.min(node.size(), MAX_FIELDS); i++) {
        collect(path + "[" + i + "]", node.get(i), fields);
      }
    } else if (node.isObject()) {
      String parent = path.isEmpty() ? "" : path + ".";
      node.properties().forEach(it -> collect(parent + it.getKey(), it.getValue(), fields));
    } else if (node.isValueNode()) {
      fields.put(path, node.asText());
    }
  }
}

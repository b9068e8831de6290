package org.fallgate.gateway.sensor.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.rules.event.Input;
import org.jspecify.annotations.Nullable;

/** Picks an input's value out of an MQTT payload, and says whether it counts as on. */
final class Payloads {
  private static final int MAX_VALUE_LENGTH = 256;

  /** The words of a device that reports a state, as opposed to an event such as "single". */
  private static final Set<String> STATES =
      Set.of("true", "false", "on", "off", "1", "0", "yes", "no");

  private static final Pattern EVENT_FIELD =
      Pattern.compile("(?i)(.*\\.)?(action|click|event|event_type)");

  /** The payload cannot be read; the message says why, and never quotes it. */
  static final class Unreadable extends Exception {
    private static final long serialVersionUID = 1;

    Unreadable(String reason) {
      super(reason, null, false, false);
    }
  }

  private Payloads() {}

  static Reading read(Config.Input input, byte[] payload) throws Unreadable {
    String text = utf8(payload).strip();
    JsonNode json = Json.tryRead(text, JsonNode.class).orElse(MissingNode.getInstance());
    String field = input.field();
    if (text.isEmpty()) {
      return new Reading(text, json, null, null);
    }
    if (field == null) {
      if (text.startsWith("{") || text.startsWith("[")) {
        throw new Unreadable("the payload is JSON; name its value with 'field'");
      }
      return new Reading(text, json, bounded(json.isTextual() ? json.asText() : text), null);
    }
    if (!json.isObject()) {
      throw new Unreadable("the payload is not a JSON object, so it has no '" + field + "'");
    }
    JsonNode value = at(json, field);
    if (value.isContainerNode()) {
      String inner = value.isArray() ? "[0]" : ".state";
      throw new Unreadable(
          "'" + field + "' holds several values; name one, like '" + field + inner + "'");
    }
    JsonNode count =
        input.counter() == null ? MissingNode.getInstance() : at(json, input.counter());
    // Between presses an event is null, where a state that is null is not known.
    String said = value.isNull() && isEvent(field) ? "" : bounded(value.asText().strip());
    return new Reading(
        text,
        json,
        value.isMissingNode() ? null : said,
        count.isNumber() || count.isTextual() ? count.asText() : null);
  }

  /** Follows a path such as {@code params.events[0].event}. */
  private static JsonNode at(JsonNode json, String path) {
    return json.has(path)
        ? json.path(path)
        : json.at("/" + path.replaceAll("\\[(\\d+)]", ".$1").replace('.', '/'));
  }

  private static String utf8(byte[] payload) throws Unreadable {
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(payload)).toString();
    } catch (CharacterCodingException e) {
      throw new Unreadable("the payload is not UTF-8 text");
    }
  }

  private static String bounded(String value) throws Unreadable {
    if (value.length() > MAX_VALUE_LENGTH) {
      throw new Unreadable("the value is over " + MAX_VALUE_LENGTH + " characters");
    }
    return value;
  }

  /** Null for a word of unknown meaning. With {@code equals}, every other value is off. */
  static @Nullable Boolean active(Config.Input input, String value) {
    String wanted = input.equalTo();
    if (wanted == null) {
      return Input.state(value);
    }
    Double number = Input.number(value);
    return wanted.equalsIgnoreCase(value)
        || (number != null && number.equals(Input.number(wanted)));
  }

  /** Whether the device says that it does not know, and {@code equals} does not ask for that. */
  static boolean isNoReading(Config.Input input, String value) {
    return Input.isNoReading(value) && !value.equalsIgnoreCase(input.equalTo());
  }

  /** Whether a field of this name comes only with a press, and is never cached. */
  static boolean isEvent(String field) {
    return EVENT_FIELD.matcher(field).matches();
  }

  /** Whether a device that sends this says so too when it is over. */
  static boolean isState(String value) {
    return STATES.contains(value.toLowerCase(Locale.ROOT));
  }
}

package org.fallgate.gateway.input;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.rules.event.Input;

/** Picks an input's value out of an MQTT payload, and says whether it counts as on. */
final class Payloads {
  private static final int MAX_VALUE_LENGTH = 256;

  /** The words of a device that reports a state, as opposed to an event such as "single". */
  private static final Set<String> STATES =
      Set.of("true", "false", "on", "off", "1", "0", "yes", "no");

  /** The payload cannot be read; the message says why, and never quotes it. */
  static final class Unreadable extends Exception {
    private static final long serialVersionUID = 1;

    Unreadable(String reason) {
      super(reason, null, false, false);
    }
  }

  private Payloads() {}

  /** Empty for a message about something else, such as a button's battery. */
  static Optional<String> value(Config.Input input, byte[] payload) throws Unreadable {
    String text = utf8(payload).strip();
    String field = input.field();
    if (text.isEmpty()) {
      return Optional.empty();
    }
    JsonNode json = Json.tryRead(text, JsonNode.class).orElse(null);
    if (field == null) {
      if (text.startsWith("{") || text.startsWith("[")) {
        throw new Unreadable("the payload is JSON; name its value with 'field'");
      }
      return Optional.of(bounded(json != null && json.isTextual() ? json.asText() : text));
    }
    if (json == null || !json.isObject()) {
      throw new Unreadable("the payload is not a JSON object, so it has no '" + field + "'");
    }
    JsonNode value = json.has(field) ? json.path(field) : json.at("/" + field.replace('.', '/'));
    if (value.isContainerNode()) {
      throw new Unreadable(
          "'" + field + "' holds several values; name one, like '" + field + ".state'");
    }
    return value.isMissingNode()
        ? Optional.empty()
        : Optional.of(value.isNull() ? "" : bounded(value.asText().strip()));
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

  static boolean active(Config.Input input, String value) {
    String wanted = input.equalTo();
    if (wanted == null) {
      return Input.saysOn(value);
    }
    Double number = Input.number(value);
    return wanted.equalsIgnoreCase(value)
        || (number != null && number.equals(Input.number(wanted)));
  }

  /** Whether a device that sends this says so too when it is over. */
  static boolean isState(String value) {
    return STATES.contains(value.toLowerCase(Locale.ROOT));
  }
}

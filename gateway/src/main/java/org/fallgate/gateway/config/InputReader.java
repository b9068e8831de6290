package org.fallgate.gateway.config;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Reads one resident's {@code inputs}. */
final class InputReader {
  private static final int MAX_TOPIC_BYTES = 1024;
  private static final List<String> BUTTONS = List.of(Config.Input.HELP, Config.Input.CANCEL);

  private InputReader() {}

  static List<Config.Input> read(ConfigNode list) {
    List<Config.Input> inputs = new ArrayList<>();
    for (ConfigNode item : list.items()) {
      item.allow(Keys.INPUTS.keys());
      Config.Input input =
          new Config.Input(
              item.read(Keys.INPUT_NAME),
              item.read(Keys.INPUT_TOPIC),
              item.read(Keys.INPUT_FIELD).orElse(null),
              item.read(Keys.INPUT_EQUALS).orElse(null),
              item.read(Keys.INPUT_COUNTER).orElse(null));
      if (input.counter() != null && (input.field() == null || !BUTTONS.contains(input.name()))) {
        throw item.get(Keys.INPUT_COUNTER)
            .refused("numbers the presses of a 'help' or 'cancel' input with a 'field'; remove it");
      }
      Addresses.requireBroker(item.get(Keys.INPUT_TOPIC));
      if (isOwnAlertTopic(input.topic(), list.root())) {
        throw item.get(Keys.INPUT_TOPIC)
            .refused("the hub would take its own calls, and count them as delivered; remove it");
      }
      if (inputs.contains(input)) {
        throw item.refused("this input is listed twice; remove one");
      }
      if (inputs.stream().anyMatch(other -> cancelsItself(input, other))) {
        throw item.refused(
            "one press would both call for help and cancel; tell them apart with 'equals'");
      }
      inputs.add(input);
    }
    return List.copyOf(inputs);
  }

  /** A button named "Help" would otherwise go to the rules, and call nobody. */
  static String name(ConfigNode name) {
    String lower = name.id().toLowerCase(Locale.ROOT);
    if (BUTTONS.contains(lower) && !lower.equals(name.id())) {
      throw name.refused("'" + name.id() + "' would do nothing; write '" + lower + "'");
    }
    return name.id();
  }

  static String topic(ConfigNode topic) {
    String text = topic.text();
    if (!text.matches("[^+#\\p{Cc}]+")
        || text.getBytes(StandardCharsets.UTF_8).length > MAX_TOPIC_BYTES) {
      throw topic.refused("not the topic of one device; give it in full, with no '+' or '#'");
    }
    return text;
  }

  private static boolean isOwnAlertTopic(String topic, ConfigNode root) {
    String base = DeliveryReader.broker(root).baseTopic();
    return topic.startsWith(base + "/") && topic.endsWith("/alert");
  }

  private static boolean cancelsItself(Config.Input one, Config.Input other) {
    return !one.name().equals(other.name())
        && BUTTONS.containsAll(List.of(one.name(), other.name()))
        && one.topic().equals(other.topic())
        && Objects.equals(one.field(), other.field())
        && (one.equalTo() == null
            || other.equalTo() == null
            || one.equalTo().equalsIgnoreCase(other.equalTo()));
  }
}

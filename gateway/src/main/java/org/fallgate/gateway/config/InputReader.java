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

  static List<Config.Input> read(ConfigNode list, ConfigNode root) {
    List<Config.Input> inputs = new ArrayList<>();
    for (ConfigNode item : list.items()) {
      item.allow("name", "topic", "field", "equals", "counter");
      Config.Input input =
          new Config.Input(
              name(item.get("name")),
              topic(item.get("topic")),
              item.get("field").optional(ConfigNode::text),
              item.get("equals").optional(value -> value.text().strip()),
              item.get("counter").optional(ConfigNode::text));
      if (input.counter() != null && (input.field() == null || !BUTTONS.contains(input.name()))) {
        throw item.get("counter")
            .refused("numbers the presses of a 'help' or 'cancel' input with a 'field'; remove it");
      }
      Addresses.requireBroker(root, item.get("topic"));
      if (isOwnAlertTopic(input.topic(), root)) {
        throw item.get("topic")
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
  private static String name(ConfigNode name) {
    String lower = name.id().toLowerCase(Locale.ROOT);
    if (BUTTONS.contains(lower) && !lower.equals(name.id())) {
      throw name.refused("'" + name.id() + "' would do nothing; write '" + lower + "'");
    }
    return name.id();
  }

  private static String topic(ConfigNode topic) {
    String text = topic.text();
    if (!text.matches("[^+#\\p{Cc}]+")
        || text.getBytes(StandardCharsets.UTF_8).length > MAX_TOPIC_BYTES) {
      throw topic.refused("not the topic of one device; give it in full, with no '+' or '#'");
    }
    return text;
  }

  private static boolean isOwnAlertTopic(String topic, ConfigNode root) {
    String hub = root.get("hub").get("id").or("home", ConfigNode::id);
    String base = DeliveryReader.broker(root.get("mqtt"), hub).baseTopic();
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

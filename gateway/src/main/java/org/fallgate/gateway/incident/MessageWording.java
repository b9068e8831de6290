package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.delivery.Urgency;
import org.fallgate.gateway.detection.AlertTypes;

/** What a person reads for an alert, and how urgent it is when no incident says otherwise. */
record MessageWording(String title, String text, Urgency urgency) {
  /** With the day, since a message may be delivered long after. */
  private static final DateTimeFormatter WHEN =
      DateTimeFormatter.ofPattern("HH:mm 'on' d MMM", Locale.ENGLISH);

  /** In each text, the first argument is a name and the second a time. */
  private static final Map<String, MessageWording> TEMPLATES =
      Map.ofEntries(
          template(AlertTypes.FALL, "Fall", "%s fell at %s.", Urgency.HIGH),
          template(AlertTypes.LONG_LIE, "Still down", "%s was still down at %s.", Urgency.CRITICAL),
          template(
              AlertTypes.RECOVERED,
              "Up again",
              "%s got up at %s after a fall, and may still be hurt.",
              Urgency.NORMAL),
          template(AlertTypes.NEAR_FALL, "Near-fall", "%s nearly fell at %s.", Urgency.LOW),
          template(
              AlertTypes.SIGNAL_LOST,
              "No signal",
              "The sensor of %s went silent at %s. A fall would not be noticed.",
              Urgency.NORMAL),
          template(
              AlertTypes.SIGNAL_RESTORED,
              "Signal back",
              "The sensor of %s was heard again at %s.",
              Urgency.LOW),
          template(
              AlertTypes.NOT_WORN,
              "Sensor not worn",
              "%s was not wearing the sensor at %s. A fall would not be noticed.",
              Urgency.NORMAL),
          template(
              AlertTypes.BATTERY_LOW, "Battery low", "Charge the sensor of %s.", Urgency.NORMAL),
          template(
              AlertTypes.SENSOR_FAULT, "Sensor fault", "Check the sensor of %s.", Urgency.NORMAL),
          template(
              MessageTypes.ACKNOWLEDGED,
              "Help is coming",
              "Someone set out for %s at %s.",
              Urgency.NORMAL),
          template(
              MessageTypes.RESOLVED, "All clear", "The fall of %s was closed at %s.", Urgency.LOW));

  private static Map.Entry<String, MessageWording> template(
      String type, String title, String text, Urgency urgency) {
    return Map.entry(type, new MessageWording(title, text, urgency));
  }

  static MessageWording of(ObjectNode alert, Config config) {
    String type = alert.path("type").asText();
    String resident = alert.path("resident").asText("");
    String name = resident.isEmpty() ? config.hub().name() : config.nameOf(resident);
    String when =
        WHEN.format(Instant.parse(alert.path("time").asText()).atZone(config.hub().zone()));
    String words = type.replace('_', ' ');
    String title =
        words.isEmpty()
            ? "Alert"
            : words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    MessageWording template =
        TEMPLATES.getOrDefault(type, new MessageWording(title, "%s, %s.", Urgency.NORMAL));
    MessageWording wording =
        new MessageWording(
            template.title + ": " + name, template.text.formatted(name, when), template.urgency);
    if (alert.has("detail")) {
      return wording.and(alert.path("detail").asText());
    }
    return alert.has("unconfirmed") ? wording.and("The sensor then went silent.") : wording;
  }

  MessageWording and(String sentence) {
    return new MessageWording(title, text + " " + sentence, urgency);
  }
}

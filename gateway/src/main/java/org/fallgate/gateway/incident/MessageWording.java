package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.situation.ReopenCause;
import org.fallgate.gateway.situation.Urgency;
import org.jspecify.annotations.Nullable;

/** What a person reads for an alert, and how urgent it is when no incident says otherwise. */
record MessageWording(String title, String text, Urgency urgency) {
  /** With the day, since a message may be delivered long after. */
  private static final DateTimeFormatter WHEN =
      DateTimeFormatter.ofPattern("HH:mm 'on' d MMM", Locale.ENGLISH);

  /** In each text, the arguments are the resident, the time, the carer and the kind of incident. */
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
              MessageTypes.INPUT_FAULT,
              "Help button fault",
              "A help button of %s may not work.",
              Urgency.NORMAL),
          template(MessageTypes.HUB_WAS_OFF, "Hub was off", "%s is running again.", Urgency.NORMAL),
          template(
              MessageTypes.SELF_TEST_FAILED,
              "Self-test failed",
              "%s failed its self-test at %s, so a fall could be missed.",
              Urgency.NORMAL),
          template(MessageTypes.HELP, "Call for help", "%s called for help at %s.", Urgency.HIGH),
          template(
              MessageTypes.CANCELLED,
              "Says all is well",
              "%s said at %s that they are all right.",
              Urgency.NORMAL),
          template(
              MessageTypes.ACKNOWLEDGED,
              "Help is coming",
              "%3$s set out for %1$s at %2$s.",
              Urgency.NORMAL),
          template(
              MessageTypes.NOT_ARRIVED,
              "Nobody has arrived",
              "Nobody had reached %s by %s.",
              Urgency.HIGH),
          template(
              MessageTypes.ARRIVED,
              "Someone is there",
              "%3$s reached %1$s at %2$s.",
              Urgency.NORMAL),
          template(
              MessageTypes.RESOLVED,
              "All clear",
              "The %4$s of %1$s was closed at %2$s.",
              Urgency.LOW));

  private static final Map<String, String> OUTCOMES =
      Map.of(
          "unhurt", "They are unhurt.",
          "hurt", "They are hurt.",
          "ambulance", "An ambulance was called.");

  private static Map.Entry<String, MessageWording> template(
      String type, String title, String text, Urgency urgency) {
    return Map.entry(type, new MessageWording(title, text, urgency));
  }

  /** What a step or a reminder says of an open incident. */
  static MessageWording ofCall(Incident incident, boolean reminder, boolean down, Config config) {
    IncidentStatus status = incident.status();
    MessageWording wording = of(AlertJson.of(incident.alert()), incident.subject().name(), config);
    if (incident.urgency() != Urgency.HIGH) {
      String sinceGettingUp = down ? "They have fallen again since." : "They have got up since.";
      wording =
          wording.and(
              incident.urgency() == Urgency.NORMAL ? sinceGettingUp : "They have not got up.");
    }
    if (status.has(IncidentStatus.Milestone.CANCELLED)) {
      wording = wording.and("They say that they are all right.");
    } else if (incident.isFall() && status.has(IncidentStatus.Milestone.HELP)) {
      wording = wording.and("They have called for help.");
    }
    if (status.rounds().cause() == ReopenCause.NOT_ARRIVED) {
      wording = wording.and("Someone answered, but nobody has arrived.");
    } else if (reminder) {
      wording = wording.and("Nobody has answered yet.");
    }
    return new MessageWording(wording.title, wording.text, incident.urgency());
  }

  static String when(Instant time, Config config) {
    return WHEN.format(time.atZone(config.hub().zone()));
  }

  /** {@code resident} is their name, and empty for an alert about the hub. */
  static MessageWording of(ObjectNode alert, String resident, Config config) {
    String type = alert.path("type").asText();

    String name = resident.isEmpty() ? config.hub().name() : resident;
    String when = when(Instant.parse(alert.path("time").asText()), config);
    String words = type.replace('_', ' ');
    String title =
        words.isEmpty()
            ? "Alert"
            : words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    MessageWording template =
        TEMPLATES.getOrDefault(type, new MessageWording(title, "%s, %s.", Urgency.NORMAL));
    String carer = alert.path("carer").asText("Someone");
    boolean help = alert.path("incident_type").asText().equals(MessageTypes.HELP);
    String text = template.text.formatted(name, when, carer, help ? "call for help" : "fall");
    MessageWording wording =
        new MessageWording(template.title + ": " + name, text, template.urgency);
    if (type.equals(MessageTypes.RESOLVED)) {
      return wording.withReport(alert);
    }
    if (alert.has("detail")) {
      return wording.and(alert.path("detail").asText());
    }
    return alert.has("unconfirmed") ? wording.and("The sensor then went silent.") : wording;
  }

  /** "All clear" is no title for someone who is hurt. */
  private MessageWording withReport(ObjectNode alert) {
    Report report = Report.read(alert);
    MessageWording wording =
        alert.has("carer") ? and(alert.path("carer").asText() + " closed it.") : this;
    if (report.outcome() != null) {
      wording = wording.and(OUTCOMES.getOrDefault(report.outcome(), ""));
    }
    wording = report.note() == null ? wording : wording.and(report.note());
    return report.outcome() == null || report.outcome().equals("unhurt")
        ? wording
        : new MessageWording(
            title.replaceFirst("All clear", "Closed"), wording.text, Urgency.NORMAL);
  }

  /** What someone who is asked to come needs to know. */
  MessageWording withDirections(@Nullable String location, @Nullable String notes) {
    MessageWording wording = location == null ? this : and("Where: " + sentence(location));
    return notes == null ? wording : wording.and("Notes: " + sentence(notes));
  }

  private static String sentence(String text) {
    return text.matches("(?s).*[.!?]") ? text : text + ".";
  }

  private MessageWording and(String sentence) {
    return new MessageWording(title, text + " " + sentence, urgency);
  }
}

package org.fallgate.gateway.notification;

import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.News;
import org.fallgate.gateway.alert.Urgency;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.IncidentStatus;
import org.fallgate.gateway.incident.ReopenCause;
import org.jspecify.annotations.Nullable;

/** What a person reads for an alert, and how urgent it is when no incident says otherwise. */
record MessageWording(String title, String text, Urgency urgency) {

  /**
   * Type, urgency, title and text. In each text, the arguments are the resident, the time, the
   * carer and the kind of incident.
   */
  private static final String TABLE =
      """
      fall             | HIGH     | Fall              | %s fell at %s.
      long_lie         | CRITICAL | Still down        | %s was still down at %s.
      recovered        | NORMAL   | Up again          | %s got up at %s after a fall, and may still be hurt.
      near_fall        | LOW      | Near-fall         | %s nearly fell at %s.
      signal_lost      | NORMAL   | No signal         | The sensor of %s went silent at %s. A fall would not be noticed.
      signal_restored  | LOW      | Signal back       | The sensor of %s was heard again at %s.
      not_worn         | NORMAL   | Sensor not worn   | %s was not wearing the sensor at %s. A fall would not be noticed.
      battery_low      | NORMAL   | Battery low       | Charge the sensor of %s.
      sensor_fault     | NORMAL   | Sensor fault      | Check the sensor of %s.
      input_fault      | NORMAL   | Help button fault | A help button of %s may not work.
      unwatched        | NORMAL   | Not watched       | No sensor is watching %s, so a fall would not be noticed.
      watched_again    | LOW      | Watched again     | A sensor has been watching %s again since %s.
      spare_missing    | NORMAL   | Spare missing     | A spare sensor of %s has not worked for a day. Find it, charge it and switch it on.
      relay_failing    | NORMAL   | Relay not working | A relay of %s needs attention.
      mobility_decline | LOW      | Walking less      | %s has been walking less than usual. It may be worth asking how they are.
      hub_was_off      | NORMAL   | Hub was off       | %s is running again.
      self_test_failed | NORMAL   | Self-test failed  | %s failed its self-test at %s, so a fall could be missed.
      help             | HIGH     | Call for help     | %s called for help at %s.
      cancelled        | NORMAL   | Says all is well  | %s said at %s that they are all right.
      acknowledged     | NORMAL   | Help is coming    | %3$s set out for %1$s at %2$s.
      not_arrived      | HIGH     | Nobody has arrived | Nobody had reached %s by %s.
      arrived          | NORMAL   | Someone is there  | %3$s reached %1$s at %2$s.
      resolved         | LOW      | All clear         | The %4$s of %1$s was closed at %2$s.
      """;

  private static final Map<String, MessageWording> TEMPLATES =
      TABLE
          .lines()
          .map(row -> row.split(" +\\| "))
          .collect(
              Collectors.toMap(
                  it -> it[0], it -> new MessageWording(it[2], it[3], Urgency.valueOf(it[1]))));

  private static final Set<String> ABOUT_A_SENSOR =
      Set.of(
          AlertTypes.SIGNAL_LOST,
          AlertTypes.SIGNAL_RESTORED,
          AlertTypes.NOT_WORN,
          AlertTypes.BATTERY_LOW,
          AlertTypes.SENSOR_FAULT,
          AlertTypes.SPARE_MISSING);

  private static final Map<String, String> OUTCOMES =
      Map.of(
          "unhurt", "They are unhurt.",
          "hurt", "They are hurt.",
          "ambulance", "An ambulance was called.");

  /** What a step or a reminder says of an open incident. */
  static MessageWording ofCall(Incident incident, boolean reminder, boolean down, Config config) {
    IncidentStatus status = incident.status();
    MessageWording wording = of(News.of(incident.alert()), incident.subject().name(), config);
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

  /** {@code resident} is their name, and empty for an alert about the hub. */
  static MessageWording of(News news, String resident, Config config) {
    Alert alert = news.alert();
    String type = alert.type();

    String name = resident.isEmpty() ? config.hub().name() : resident;
    String when = config.hub().when(alert.time());
    String words = type.replace('_', ' ');
    String title =
        words.isEmpty()
            ? "Alert"
            : words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    MessageWording template =
        TEMPLATES.getOrDefault(type, new MessageWording(title, "%s, %s.", Urgency.NORMAL));
    String carer = Objects.requireNonNullElse(news.carer(), "Someone");
    boolean help = AlertTypes.HELP.equals(news.incidentType());
    String text = template.text.formatted(name, when, carer, help ? "call for help" : "fall");
    MessageWording wording =
        new MessageWording(template.title + ": " + name, text, urgencyOf(alert, template.urgency));
    if (ABOUT_A_SENSOR.contains(type)
        && alert.origin().sensor() != null
        && config.resident(alert.resident()).filter(it -> it.sensors().size() > 1).isPresent()) {
      wording = wording.and("Sensor: " + alert.origin().sensor() + ".");
    }
    if (type.equals(AlertTypes.RESOLVED)) {
      return wording.withResolution(news);
    }
    if (!alert.detail().isEmpty()) {
      return wording.and(alert.detail());
    }
    return alert.decision().unconfirmed() ? wording.and("The sensor then went silent.") : wording;
  }

  /** No rule can make a call for help quieter. */
  private static Urgency urgencyOf(Alert alert, Urgency usual) {
    return Message.isCall(alert.type())
        ? usual
        : Objects.requireNonNullElse(alert.decision().urgency(), usual);
  }

  /** "All clear" is no title for someone who is hurt. */
  private MessageWording withResolution(News close) {
    MessageWording wording = close.carer() == null ? this : and(close.carer() + " closed it.");
    if (close.outcome() != null) {
      wording = wording.and(OUTCOMES.getOrDefault(close.outcome(), ""));
    }
    wording = close.note() == null ? wording : wording.and(close.note());
    return close.outcome() == null || close.outcome().equals("unhurt")
        ? wording
        : new MessageWording(
            title.replaceFirst("All clear", "Closed"), wording.text, Urgency.NORMAL);
  }

  /** What someone who is asked to come needs to know. */
  MessageWording withDirections(
      @Nullable String location, Optional<Config.Relay> near, @Nullable String notes) {
    MessageWording wording = location == null ? this : and("Where: " + sentence(location));
    wording =
        near.isEmpty()
            ? wording
            : wording.and("Last heard near " + near.get().name() + " (a guess).");
    return notes == null ? wording : wording.and("Notes: " + sentence(notes));
  }

  private static String sentence(String text) {
    return text.matches("(?s).*[.!?]") ? text : text + ".";
  }

  private MessageWording and(String sentence) {
    return new MessageWording(title, text + " " + sentence, urgency);
  }
}

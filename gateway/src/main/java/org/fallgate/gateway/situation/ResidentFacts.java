package org.fallgate.gateway.situation;

import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.fallgate.gateway.config.WeeklyHours;
import org.fallgate.gateway.detection.live.ResidentSensors;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.jspecify.annotations.Nullable;

/**
 * All that a resident's {@link Situation} is worked out from.
 *
 * @param sensors none for someone who has left the config
 * @param brokenInput the first of their buttons and room sensors that has a problem
 * @param detecting no part of the hub has stalled, and its self-test did not fail for this resident
 * @param now in the hub's time zone
 */
public record ResidentFacts(
    String name,
    CareState care,
    ResidentSensors sensors,
    WeeklyHours offHours,
    @Nullable BrokenInput brokenInput,
    boolean detecting,
    ZonedDateTime now) {

  private static final DateTimeFormatter TODAY = DateTimeFormatter.ofPattern("HH:mm");
  private static final DateTimeFormatter OTHER_DAY =
      DateTimeFormatter.ofPattern("HH:mm 'on' d MMM", Locale.ENGLISH);

  public record BrokenInput(String name, String topic, String problem) {}

  /** The sensor that speaks for them; null for someone who has left the config. */
  public @Nullable WearerStatus wearer() {
    return sensors.lead().orElse(null);
  }

  /** Whether its last word is recent enough to describe the present. */
  public boolean reporting() {
    return sensors.lead().filter(WearerStatus::reporting).isPresent();
  }

  /** Null while it does not say. */
  public @Nullable Boolean worn() {
    return sensors.lead().map(WearerStatus::worn).orElse(null);
  }

  public boolean watched() {
    return sensors.watched();
  }

  boolean batteryLow() {
    return sensors.lead().filter(WearerStatus::batteryLow).isPresent();
  }

  /** No sensor watches, and none is expected to. */
  boolean resting() {
    return !watched() && offHours.includes(now.toLocalDateTime());
  }

  /**
   * They have fallen and not got up. Once someone has come and closed the fall, that is said only
   * while a sensor still sees it: they may have been taken to hospital without it.
   */
  public boolean onFloor() {
    return switch (care.floor()) {
      case UP -> false;
      case UNREACHED -> true;
      case REACHED -> !care.unresolved().isEmpty() || (watched() && care.pause() == null);
    };
  }

  /** As people read it, with the day unless that is today. */
  public String clock(Instant time) {
    ZonedDateTime local = time.atZone(now.getZone());
    return (local.toLocalDate().equals(now.toLocalDate()) ? TODAY : OTHER_DAY).format(local);
  }
}

package org.fallgate.gateway.situation;

import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.jspecify.annotations.Nullable;

/**
 * All that a resident's {@link Situation} is worked out from.
 *
 * @param wearer null for someone who has left the config
 * @param brokenInput the first of their buttons and room sensors that has a problem
 * @param detecting no part of the hub has stalled, and its self-test did not fail for this resident
 * @param now in the hub's time zone
 */
public record ResidentFacts(
    String name,
    CareState care,
    @Nullable WearerStatus wearer,
    boolean batteryLow,
    @Nullable BrokenInput brokenInput,
    boolean detecting,
    ZonedDateTime now) {

  /** The rules wait longer before they call anyone; a screen only has to stop reassuring. */
  private static final double QUIET_SECONDS = 5;

  private static final double LONGEST_QUIET_SECONDS = 30;
  private static final DateTimeFormatter TODAY = DateTimeFormatter.ofPattern("HH:mm");
  private static final DateTimeFormatter OTHER_DAY =
      DateTimeFormatter.ofPattern("HH:mm 'on' d MMM", Locale.ENGLISH);

  public record BrokenInput(String name, String topic, String problem) {}

  /** Whether the sensor's last word is recent enough to describe the present. */
  public boolean reporting() {
    Double quiet = wearer == null ? null : wearer.secondsSinceData();
    if (wearer == null || quiet == null || !wearer.sending()) {
      return false;
    }
    double twoPackets = wearer.packetRateHz() > 0 ? 2 / wearer.packetRateHz() : 0;
    return quiet < Math.max(QUIET_SECONDS, Math.min(LONGEST_QUIET_SECONDS, twoPackets));
  }

  /** Null while no sensor says. */
  public @Nullable Boolean worn() {
    String word = wearer != null && wearer.sending() ? wearer.states().get("worn") : null;
    return word == null ? null : word.equals("yes");
  }

  boolean watched() {
    return reporting() && !Boolean.FALSE.equals(worn());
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

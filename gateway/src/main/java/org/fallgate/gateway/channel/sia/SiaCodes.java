package org.fallgate.gateway.channel.sia;

import java.util.Map;
import java.util.Optional;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.channel.Message;

/** The SIA event code of each type of message that an alarm centre has a use for. */
final class SiaCodes {
  private static final String MEDICAL_RESTORE = "MH";

  private static final String MEDICAL_ALARM = "MA";
  private static final String MEDICAL_TROUBLE = "MT";
  private static final String SERVICE_REQUIRED = "YX";
  private static final String EMERGENCY_ALARM = "QA";

  private static final Map<String, String> CODES =
      Map.ofEntries(
          Map.entry(AlertTypes.ARRIVED, MEDICAL_RESTORE),
          Map.entry(AlertTypes.RESOLVED, MEDICAL_RESTORE),
          Map.entry(AlertTypes.CANCELLED, "OC"),
          Map.entry(AlertTypes.SIGNAL_LOST, MEDICAL_TROUBLE),
          Map.entry(AlertTypes.NOT_WORN, MEDICAL_TROUBLE),
          Map.entry(AlertTypes.SENSOR_FAULT, MEDICAL_TROUBLE),
          Map.entry(AlertTypes.DETECTION_STALLED, MEDICAL_TROUBLE),
          Map.entry(AlertTypes.SIGNAL_RESTORED, "MJ"),
          Map.entry(AlertTypes.UNWATCHED, MEDICAL_TROUBLE),
          Map.entry(AlertTypes.WATCHED_AGAIN, "MJ"),
          Map.entry(AlertTypes.SPARE_MISSING, SERVICE_REQUIRED),
          Map.entry(AlertTypes.BATTERY_LOW, "XT"),
          Map.entry(AlertTypes.CHANNEL_FAILING, SERVICE_REQUIRED),
          Map.entry(AlertTypes.RELAY_FAILING, SERVICE_REQUIRED),
          Map.entry(AlertTypes.DISK_FULL, SERVICE_REQUIRED),
          Map.entry(AlertTypes.STORAGE_FAULT, SERVICE_REQUIRED),
          Map.entry(AlertTypes.HUB_ID_IN_USE, SERVICE_REQUIRED),
          Map.entry(AlertTypes.HUB_WAS_OFF, SERVICE_REQUIRED),
          Map.entry(AlertTypes.SELF_TEST_FAILED, SERVICE_REQUIRED),
          Map.entry(AlertTypes.INPUT_FAULT, MEDICAL_TROUBLE),
          Map.entry(AlertTypes.TEST, "RX"));

  private SiaCodes() {}

  /** The type of a site's own rule is an emergency, since it is sent only where it is listed. */
  static Optional<String> of(String type) {
    if (!AlertTypes.ALL.contains(type)) {
      return Optional.of(EMERGENCY_ALARM);
    }
    return Optional.ofNullable(Message.isCall(type) ? MEDICAL_ALARM : CODES.get(type));
  }
}

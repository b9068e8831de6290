package org.fallgate.gateway.delivery;

import java.util.Map;
import java.util.Optional;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.detection.AlertTypes;

/** The SIA event code of each type of message that an alarm centre has a use for. */
final class SiaCodes {
  private static final String MEDICAL_RESTORE = "MH";

  private static final String MEDICAL_ALARM = "MA";
  private static final String MEDICAL_TROUBLE = "MT";
  private static final String SERVICE_REQUIRED = "YX";
  private static final String EMERGENCY_ALARM = "QA";

  private static final Map<String, String> CODES =
      Map.ofEntries(
          Map.entry(MessageTypes.ARRIVED, MEDICAL_RESTORE),
          Map.entry(MessageTypes.RESOLVED, MEDICAL_RESTORE),
          Map.entry(MessageTypes.CANCELLED, "OC"),
          Map.entry(AlertTypes.SIGNAL_LOST, MEDICAL_TROUBLE),
          Map.entry(AlertTypes.NOT_WORN, MEDICAL_TROUBLE),
          Map.entry(AlertTypes.SENSOR_FAULT, MEDICAL_TROUBLE),
          Map.entry(MessageTypes.DETECTION_STALLED, MEDICAL_TROUBLE),
          Map.entry(AlertTypes.SIGNAL_RESTORED, "MJ"),
          Map.entry(AlertTypes.BATTERY_LOW, "XT"),
          Map.entry(MessageTypes.CHANNEL_FAILING, SERVICE_REQUIRED),
          Map.entry(MessageTypes.DISK_FULL, SERVICE_REQUIRED),
          Map.entry(MessageTypes.STORAGE_FAULT, SERVICE_REQUIRED),
          Map.entry(MessageTypes.HUB_ID_IN_USE, SERVICE_REQUIRED),
          Map.entry(MessageTypes.HUB_WAS_OFF, SERVICE_REQUIRED), Map.entry(MessageTypes.SELF_TEST_FAILED, SERVICE_REQUIRED), Map.entry(MessageTypes.INPUT_FAULT, MEDICAL_TROUBLE), Map.entry(MessageTypes.TEST, "RX"));

  private SiaCodes() {}

  /** The type of a site's own rule is an emergency, since it is sent only where it is listed. */
  static Optional<String> of(String type) {
    if (!MessageTypes.ALL.contains(type)) {
      return Optional.of(EMERGENCY_ALARM);
    }
    return Optional.ofNullable(Message.isCall(type) ? MEDICAL_ALARM : CODES.get(type));
  }
}

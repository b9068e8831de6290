package org.fallgate.gateway.config;

import java.util.List;
import org.fallgate.gateway.detection.AlertTypes;

/** What channels can be sent: the rules' alerts, and these, which the hub raises itself. */
public final class MessageTypes {
  public static final String HELP = "help";
  public static final String CANCELLED = "cancelled";
  public static final String ARRIVED = "arrived";
  public static final String NOT_ARRIVED = "not_arrived";
  public static final String ACKNOWLEDGED = "acknowledged";
  public static final String RESOLVED = "resolved";
  public static final String NEAR_FALL_RISE = "near_fall_rise";
  public static final String CHANNEL_FAILING = "channel_failing";
  public static final String DISK_FULL = "disk_full";
  public static final String STORAGE_FAULT = "storage_fault";
  public static final String DETECTION_STALLED = "detection_stalled";
  public static final String HUB_ID_IN_USE = "hub_id_in_use";
  public static final String HUB_WAS_OFF = "hub_was_off";
  public static final String SELF_TEST_FAILED = "self_test_failed";
  public static final String INPUT_FAULT = "input_fault";
  public static final String TEST = "test";

  /** Every type but those of site rules. */
  public static final List<String> ALL =
      List.of(
          AlertTypes.FALL,
          AlertTypes.NEAR_FALL,
          AlertTypes.LONG_LIE,
          AlertTypes.RECOVERED,
          AlertTypes.SIGNAL_LOST,
          AlertTypes.SIGNAL_RESTORED,
          AlertTypes.NOT_WORN,
          AlertTypes.BATTERY_LOW,
          AlertTypes.SENSOR_FAULT,
          HELP,
          CANCELLED,
          ACKNOWLEDGED,
          ARRIVED,
          NOT_ARRIVED,
          RESOLVED,
          NEAR_FALL_RISE,
          CHANNEL_FAILING,
          DISK_FULL,
          STORAGE_FAULT,
          DETECTION_STALLED,
          HUB_ID_IN_USE,
          HUB_WAS_OFF,
          SELF_TEST_FAILED,
          INPUT_FAULT,
          TEST);

  private MessageTypes() {}
}

package org.fallgate.gateway.alert;

import java.util.List;

/** The alert types that the shipped rules and the hub raise. Site rules may raise others. */
public final class AlertTypes {
  public static final String PRE_IMPACT = "pre_impact";
  public static final String FALL = "fall";
  public static final String NEAR_FALL = "near_fall";
  public static final String LONG_LIE = "long_lie";
  public static final String RECOVERED = "recovered";
  public static final String SIGNAL_LOST = "signal_lost";
  public static final String SIGNAL_RESTORED = "signal_restored";
  public static final String NOT_WORN = "not_worn";
  public static final String BATTERY_LOW = "battery_low";
  public static final String SENSOR_FAULT = "sensor_fault";

  public static final String NEAR_FALL_RISE = "near_fall_rise";
  public static final String MOBILITY_DECLINE = "mobility_decline";

  // The hub raises these itself.
  public static final String HELP = "help";
  public static final String CANCELLED = "cancelled";
  public static final String ARRIVED = "arrived";
  public static final String NOT_ARRIVED = "not_arrived";
  public static final String ACKNOWLEDGED = "acknowledged";
  public static final String RESOLVED = "resolved";

  public static final String CHANNEL_FAILING = "channel_failing";
  public static final String RELAY_FAILING = "relay_failing";
  public static final String DISK_FULL = "disk_full";
  public static final String STORAGE_FAULT = "storage_fault";
  public static final String DETECTION_STALLED = "detection_stalled";
  public static final String HUB_ID_IN_USE = "hub_id_in_use";
  public static final String HUB_WAS_OFF = "hub_was_off";
  public static final String SELF_TEST_FAILED = "self_test_failed";
  public static final String INPUT_FAULT = "input_fault";
  public static final String UNWATCHED = "unwatched";
  public static final String WATCHED_AGAIN = "watched_again";
  public static final String SPARE_MISSING = "spare_missing";
  public static final String TEST = "test";

  /** What channels can be sent, but for the types of site rules. */
  public static final List<String> ALL =
      List.of(
          FALL,
          NEAR_FALL,
          LONG_LIE,
          RECOVERED,
          SIGNAL_LOST,
          SIGNAL_RESTORED,
          NOT_WORN,
          BATTERY_LOW,
          SENSOR_FAULT,
          HELP,
          CANCELLED,
          ACKNOWLEDGED,
          ARRIVED,
          NOT_ARRIVED,
          RESOLVED,
          NEAR_FALL_RISE,
          MOBILITY_DECLINE,
          CHANNEL_FAILING,
          RELAY_FAILING,
          DISK_FULL,
          STORAGE_FAULT,
          DETECTION_STALLED,
          HUB_ID_IN_USE,
          HUB_WAS_OFF,
          SELF_TEST_FAILED,
          INPUT_FAULT,
          UNWATCHED,
          WATCHED_AGAIN,
          SPARE_MISSING,
          TEST);

  private AlertTypes() {}
}

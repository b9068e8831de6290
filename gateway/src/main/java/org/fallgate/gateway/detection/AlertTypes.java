package org.fallgate.gateway.detection;

/** The alert types that the shipped rules raise. Site rules may raise others. */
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

  private AlertTypes() {}
}

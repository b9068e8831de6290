package org.fallgate.gateway.history;

import org.fallgate.gateway.detection.live.ResidentSensors;

/** Whether a resident was watched at some moment, and if not, why. */
public enum Cover {
  WATCHED,
  NOT_WORN,
  /** Also a sensor whose data cannot be used. */
  NO_SIGNAL,
  PLANNED,
  PAUSED,
  HUB_OFF;

  public static Cover of(ResidentSensors sensors, boolean paused, boolean inOffHours) {
    if (sensors.watched()) {
      return WATCHED;
    } else if (paused || inOffHours) {
      return paused ? PAUSED : PLANNED;
    }
    return sensors.lead().filter(it -> it.reporting() && it.usable()).isPresent()
        ? NOT_WORN
        : NO_SIGNAL;
  }
}

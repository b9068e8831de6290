package org.fallgate.gateway.detection;

/** Where the sensor is carried. */
public enum Placement {
  /** Fixed to the trunk, best at the belt. */
  WAIST,
  /** A phone in a trouser pocket: falls are confirmed, but not warned of. */
  POCKET,
  /** On a chest strap, or a pendant that may swing and flip. */
  CHEST
}

package org.fallgate.gateway.detection.live;

/** The parts of the way from a packet's arrival to an alert. */
enum LatencyStage {
  DECODE,
  QUEUE,
  CONDITION,
  RULES,
  MODEL,
  EMIT,
  /** The whole way, for packets that gave an alert. */
  ALERT
}

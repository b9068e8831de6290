package org.fallgate.gateway.detection;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A decision made live.
 *
 * @param latencyMs from the arrival of the deciding packet to emission
 * @param leadTimeMs on a warned fall, from the warning's emission to the measured impact
 * @param stale the deciding sample was already old when it arrived, as in an upload of stored
 *     samples; a stale warning must not fire an actuator
 */
public record Alert(
    String id,
    String resident,
    Instant time,
    Decision decision,
    double latencyMs,
    @Nullable Double leadTimeMs,
    boolean stale) {

  public String type() {
    return decision.type();
  }
}

package org.fallgate.gateway.detection.live;

import java.time.Instant;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.Origin;
import org.jspecify.annotations.Nullable;

/** Makes one wearer's decisions into alerts, with their measured latency and lead time. */
final class AlertTimer {
  private static final double STALE_S = 0.3;
  // Rules give a warning's time on the grid, and the deciding sample may lie a little after it.
  private static final double SAME_WARNING_S = 0.3;

  private final String resident;
  private double warningT = Double.NaN;
  private double warningEmittedT;

  AlertTimer(String resident) {
    this.resident = resident;
  }

  /**
   * @param realTime whether the origin's {@code behindSeconds} is time the wearer really waited, as
   *     it is not in an upload
   */
  Alert stamp(Decision decision, long arrivedNanos, Origin origin, boolean realTime) {
    double behindSeconds = origin.behindSeconds();
    double latencyMs = (System.nanoTime() - arrivedNanos) / 1e6;
    if (decision.type().equals(AlertTypes.PRE_IMPACT)) {
      warningT = decision.t();
      warningEmittedT = warningT + (realTime ? behindSeconds : 0) + latencyMs / 1000;
    }
    boolean stale = behindSeconds + latencyMs / 1000 > STALE_S;
    return new Alert(
        id(), resident, Instant.now(), decision, latencyMs, leadMs(decision), stale, origin);
  }

  private @Nullable Double leadMs(Decision decision) {
    Double impactT = decision.impactT();
    Double warnedT = decision.warningT();
    if (!decision.type().equals(AlertTypes.FALL) || impactT == null || warnedT == null) {
      return null;
    }
    return Math.abs(warnedT - warningT) < SAME_WARNING_S
        ? Double.valueOf((impactT - warningEmittedT) * 1000)
        : null;
  }

  /** An id is not a secret, and the secure generator can block on a freshly booted Pi. */
  private static String id() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    return new UUID(random.nextLong(), random.nextLong()).toString();
  }
}

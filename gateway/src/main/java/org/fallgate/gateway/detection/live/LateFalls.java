package org.fallgate.gateway.detection.live;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.Origin;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.RuleRevision;
import org.fallgate.gateway.signal.Packet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the falls in motion that newer motion has overtaken, as when a relay was cut off and
 * another radio took over. The wearer's own pipeline cannot go back, so a fresh one plays it.
 */
final class LateFalls {
  private LateFalls() {}

  /** Takes as long as a replay does. The packet's arrival is that of its last sample. */
  static List<Alert> in(Packet packet, SensorId sensor, RuleRevision rules) {
    List<Decision> decisions = new ArrayList<>();
    try (Pipeline pipeline = rules.detectors().start(rules.setup(), decisions::add)) {
      packet.samples().forEach(pipeline::accept);
      pipeline.quietFor(Pipeline.SILENCE_S);
      double endAgoS = (System.nanoTime() - packet.arrivedNanos()) / 1e9;
      return decisions.stream()
          .filter(it -> it.type().equals(AlertTypes.FALL))
          .map(it -> alert(it, endAgoS + pipeline.seconds() - it.t(), sensor, packet.heardBy()))
          .toList();
    }
  }

  /** It has no time on the wearer's clock, and so no clip. */
  private static Alert alert(Decision fall, double agoS, SensorId sensor, @Nullable String relay) {
    String detail =
        "It happened about %d min earlier, while a relay was cut off."
            .formatted(Math.max(1, Math.round(agoS / 60)));
    Decision untimed =
        new Decision(
            fall.type(),
            Double.NaN,
            fall.rule(),
            fall.rulesVersion(),
            fall.model(),
            fall.modelVersion(),
            fall.confidence(),
            null,
            null,
            fall.unconfirmed(),
            fall.degraded(),
            detail,
            null);
    return new Alert(
        UUID.randomUUID().toString(),
        sensor.resident(),
        Instant.now(),
        untimed,
        agoS * 1000,
        null,
        true,
        new Origin(sensor.name(), false, relay, 0));
  }
}

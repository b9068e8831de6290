package org.fallgate.gateway;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.Origin;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.TestAlert;
import org.fallgate.gateway.notification.TestCall;
import org.fallgate.gateway.signal.Sample;

/** Alerts and samples for tests that start after detection. */
public final class Alerts {
  private Alerts() {}

  public static Alert of(String type) {
    return of(type, "room-1", Instant.now());
  }

  /** Decided at 12 s on the wearer's clock, a second after an impact. */
  public static Alert of(String type, String resident, Instant time) {
    Decision decision =
        new Decision(
            type, 12, "rule", "r1", "hybrid", "m1", 0.9, 11.0, null, false, false, null, null);
    return new Alert(
        UUID.randomUUID().toString(), resident, time, decision, 1.5, null, false, Origin.HUB);
  }

  /** The same from one of a resident's sensors. */
  public static Alert from(SensorId sensor, Decision decision, Instant time, boolean notWorn) {
    Origin origin = new Origin(sensor.name(), notWorn, null, 0);
    return new Alert(
        UUID.randomUUID().toString(), sensor.resident(), time, decision, 1.5, null, false, origin);
  }

  /** Has the gateway take the alert as if detection had raised it. Returns its id. */
  public static String raise(Gateway gateway, Alert alert) {
    gateway.raise(alert);
    return alert.id();
  }

  /** Quiet standing at 100 Hz, by sample number. */
  public static List<Sample> standing(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(i -> Sample.of(i / 100.0, (i % 7) / 500.0, -1, (i % 5) / 500.0, i % 3, 0, 0))
        .toList();
  }

  /** Does what {@code test-alert} does, and returns each channel's failure. */
  public static Map<String, Optional<String>> testChannels(Config config) {
    return TestAlert.send(
        config, List.of(), id -> TestCall.to(id, config, "http://127.0.0.1", Instant.now()));
  }
}

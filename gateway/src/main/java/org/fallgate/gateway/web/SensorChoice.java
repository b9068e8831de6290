package org.fallgate.gateway.web;

import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Optional;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.live.Detection;

/** Which of a resident's sensors a request is about. */
final class SensorChoice {
  private SensorChoice() {}

  /** The one that the token or {@code ?sensor=} names, or else the only one of type network. */
  static Config.Sensor sending(RoutingContext context, Config config) {
    Config.Resident resident = HttpExchanges.resident(context, config);
    SensorId own = AccessControl.sensor(context);
    Optional<Config.Sensor> named = named(context, resident);
    if (own != null) {
      return named
          .or(() -> resident.sensor(own.name()))
          .filter(it -> it.id().equals(own))
          .orElseThrow(
              () -> new HttpError(403, "this token is that of the sensor '" + own.name() + "'"));
    }
    List<Config.Sensor> network =
        resident.sensors().stream().filter(it -> it.type() == Config.SensorType.NETWORK).toList();
    if (named.isEmpty() && network.size() > 1) {
      throw new HttpError(
          400,
          "send the sensor's own token, or add ?sensor=ID with one of " + resident.sensorNames());
    }
    return named.or(network.stream()::findFirst).orElse(resident.sensors().get(0));
  }

  /** The one that {@code ?sensor=} names, or else the one that speaks for the resident. */
  static SensorId inspected(RoutingContext context, Config config, Detection detection) {
    Config.Resident resident = HttpExchanges.resident(context, config);
    return named(context, resident)
        .or(() -> detection.sensors(resident.id()).leadName().flatMap(resident::sensor))
        .orElse(resident.sensors().get(0))
        .id();
  }

  private static Optional<Config.Sensor> named(RoutingContext context, Config.Resident resident) {
    return Optional.of(context.request().getParam("sensor", ""))
        .filter(name -> !name.isEmpty())
        .map(
            name ->
                resident
                    .sensor(name)
                    .orElseThrow(
                        () ->
                            new HttpError(
                                404, "no such sensor; use one of " + resident.sensorNames())));
  }
}

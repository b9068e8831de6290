package org.fallgate.gateway.web;

import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.live.Detection;
import org.fallgate.gateway.sensor.network.RecorderMessage;

/** Hands a resident's samples to recorders. Owned by the event loop. */
final class RecordRoutes {
  private static final int MAX_RECORDERS = 64;

  private final Supplier<Config> config;
  private final Detection detection;
  private final List<RecorderSocket> recorders = new ArrayList<>();

  RecordRoutes(Supplier<Config> config, Detection detection) {
    this.config = config;
    this.detection = detection;
  }

  void record(RoutingContext context) {
    SensorId sensor = SensorChoice.inspected(context, config.get(), detection);
    Duration length =
        Duration.ofSeconds(
            HttpExchanges.number(context, "seconds", 60, RecorderMessage.MAX_SECONDS));
    recorders.removeIf(RecorderSocket::isClosed);
    if (recorders.size() >= MAX_RECORDERS) {
      throw new HttpError(429, MAX_RECORDERS + " recorders are running; stop one");
    }
    HttpExchanges.webSocket(context)
        .onSuccess(
            socket ->
                detection
                    .tap(sensor)
                    .map(tap -> RecorderSocket.serve(context.vertx(), socket, tap, length))
                    .ifPresentOrElse(recorders::add, socket::close));
  }
}

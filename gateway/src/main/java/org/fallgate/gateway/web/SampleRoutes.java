package org.fallgate.gateway.web;

import io.vertx.core.Future;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.ext.web.RoutingContext;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.sensor.network.Intake;
import org.fallgate.gateway.sensor.network.SensorMessage;
import org.jspecify.annotations.Nullable;

/** Samples over HTTP and WebSocket. Owned by the event loop. */
final class SampleRoutes {
  /** A live packet is far smaller. Anything larger is an upload, decoded off the event loop. */
  private static final int LIVE_BYTES = 64 << 10;

  /** Heap for all uploads together. Live packets never wait for it. */
  private static final int UPLOAD_BUDGET_BYTES = 16 << 20;

  private static final int MAX_SOCKETS_PER_SENSOR = 8;

  private final Supplier<Config> config;
  private final Map<SensorId, Intake> intakes;
  private final Map<Intake, Deque<ServerWebSocket>> sockets = new HashMap<>();
  private int uploadBytes;

  SampleRoutes(Supplier<Config> config, Map<SensorId, Intake> intakes) {
    this.config = config;
    this.intakes = intakes;
  }

  private Intake intake(RoutingContext context) {
    SensorId id = SensorChoice.sending(context, config.get()).id();
    Intake intake = intakes.get(id);
    if (intake == null) {
      throw new HttpError(
          409, "the sensor of " + id + " is not of type network; change the config");
    }
    return intake;
  }

  void post(RoutingContext context) {
    Intake intake = intake(context);
    Upload upload = new Upload();
    Future<Integer> accepted =
        HttpExchanges.body(context, SensorMessage.MAX_UPLOAD_BYTES, upload)
            .onFailure(
                cause -> {
                  if (cause instanceof HttpError refusal && refusal.status() == 429) {
                    intake.deferred();
                  } else {
                    intake.refused();
                  }
                })
            .compose(body -> take(context, intake, body.getBytes()))
            .andThen(done -> uploadBytes -= upload.bytes);
    HttpExchanges.when(
        context,
        accepted,
        count -> HttpExchanges.json(context, new Accepted(count, intake.problem())));
  }

  /** The rows were taken, so this is no error: a sender must not send them again. */
  private record Accepted(int accepted, @Nullable String warning) {}

  private static Future<Integer> take(RoutingContext context, Intake intake, byte[] body) {
    long arrivedNanos = System.nanoTime();
    intake.link("HTTP");
    return body.length <= LIVE_BYTES
        ? intake.accept(body, arrivedNanos)
        : intake.accept(
            context.vertx().executeBlocking(() -> SensorMessage.decode(body), false), arrivedNanos);
  }

  /** One request's share of the upload budget. */
  private final class Upload implements IntPredicate {
    private int bytes;

    @Override
    public boolean test(int size) {
      if (size <= LIVE_BYTES) {
        return true;
      }
      uploadBytes += size - bytes;
      bytes = size;
      return uploadBytes <= UPLOAD_BUDGET_BYTES;
    }
  }

  /** Closes the sockets of sensors that have left the config, or are of another type now. */
  void closeOrphans() {
    for (Intake intake : List.copyOf(sockets.keySet())) {
      if (!intakes.containsValue(intake)) {
        Deque<ServerWebSocket> open = sockets.remove(intake);
        while (open != null && !open.isEmpty()) {
          open.remove().close();
        }
      }
    }
  }

  void stream(RoutingContext context) {
    Intake intake = intake(context);
    HttpExchanges.webSocket(context)
        .onSuccess(
            socket -> {
              SampleSocket.read(socket, intake);
              keep(socket, intake);
            });
  }

  private void keep(ServerWebSocket socket, Intake intake) {
    Deque<ServerWebSocket> open = sockets.computeIfAbsent(intake, key -> new ArrayDeque<>());
    open.addLast(socket);
    if (open.size() > MAX_SOCKETS_PER_SENSOR) {
      // A sensor on poor Wi-Fi leaves dead sockets behind, and its newest is the live one.
      open.removeFirst().close();
    }
    intake.link("WebSocket");
    socket.closeHandler(
        closed -> {
          if (open.remove(socket) && open.isEmpty()) {
            intake.link("disconnected");
          }
        });
  }
}

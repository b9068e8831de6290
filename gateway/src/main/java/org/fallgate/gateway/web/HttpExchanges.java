package org.fallgate.gateway.web;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.incident.Closing;
import org.fallgate.gateway.sensor.network.BadMessageException;
import org.fallgate.gateway.sensor.network.Intake;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reading requests and writing answers, the same way on every route. Event loop only. */
final class HttpExchanges {
  /** The key of what hears when a request has become a WebSocket or an event stream. */
  static final String ON_STREAM = "onStream";

  private static final Logger LOG = LoggerFactory.getLogger(HttpExchanges.class);

  /** Time for a refused client to finish writing and read why, before it is cut off. */
  private static final long LINGER_MS = 5000;

  /** A body has stalled if less than so much of it comes in this time. */
  private static final long STALLED_MS = 10_000;

  private static final int SLOWEST_BYTES = 1024;

  private static final short POLICY_VIOLATION = 1008;

  /** Sensor Logger shows the text of an answer with this status to the phone's user. */
  private static final int SHOWN_ON_PHONE = 499;

  private HttpExchanges() {}

  static void json(RoutingContext context, Object body) {
    text(context, "application/json", Json.write(body));
  }

  static void text(RoutingContext context, String type, String body) {
    if (!context.response().closed()) {
      context.response().putHeader("Content-Type", type).end(body);
    }
  }

  /** Continues on the event loop; what {@code then} throws becomes the answer. */
  static <T> void when(RoutingContext context, CompletableFuture<T> result, Consumer<T> then) {
    when(context, Future.fromCompletionStage(result, context.vertx().getOrCreateContext()), then);
  }

  static <T> void when(RoutingContext context, Future<T> result, Consumer<T> then) {
    result
        .map(
            value -> {
              then.accept(value);
              return true;
            })
        .onFailure(context::fail);
  }

  /** Reads a body of at most {@code maxBytes}, while {@code room} agrees to each new size. */
  static Future<Buffer> body(RoutingContext context, int maxBytes, IntPredicate room) {
    HttpServerRequest request = context.request();
    String declared = request.getHeader("Content-Length");
    if (declared != null && Double.parseDouble(declared) > maxBytes) {
      return Future.failedFuture(tooLarge(maxBytes));
    }
    if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
      context.response().writeContinue();
    }
    Promise<Buffer> whole = Promise.promise();
    Buffer body = Buffer.buffer();
    refuseIfStalled(context, body, whole);
    request.handler(
        chunk -> {
          int size = body.length() + chunk.length();
          if (size <= maxBytes && room.test(size)) {
            body.appendBuffer(chunk);
            return;
          }
          request.handler(null).endHandler(null).exceptionHandler(null);
          whole.tryFail(
              size > maxBytes
                  ? tooLarge(maxBytes)
                  : new HttpError(429, "too many uploads at once; send this again in a second"));
        });
    request.exceptionHandler(cause -> whole.tryFail(new HttpError(400, "the body was cut short")));
    request.endHandler(end -> whole.tryComplete(body));
    return whole.future();
  }

  /** A body that has stopped coming must not keep its connection and its share of the heap. */
  private static void refuseIfStalled(RoutingContext context, Buffer body, Promise<Buffer> whole) {
    int[] seenBytes = {0};
    long timer =
        context
            .vertx()
            .setPeriodic(
                STALLED_MS,
                id -> {
                  if (body.length() - seenBytes[0] < SLOWEST_BYTES) {
                    context.request().handler(null).endHandler(null).exceptionHandler(null);
                    whole.tryFail(new HttpError(408, "the body stopped coming; send it again"));
                  }
                  seenBytes[0] = body.length();
                });
    whole.future().onComplete(done -> context.vertx().cancelTimer(timer));
  }

  private static HttpError tooLarge(int maxBytes) {
    return new HttpError(413, "the body is over " + maxBytes + " bytes; send it in smaller parts");
  }

  static Future<ServerWebSocket> webSocket(RoutingContext context) {
    if (!context.request().canUpgradeToWebSocket()) {
      throw new HttpError(426, "this is a WebSocket; connect with a WebSocket client");
    }
    return context
        .request()
        .toWebSocket()
        .onSuccess(
            socket ->
                streaming(
                    context,
                    socket::isClosed,
                    () -> socket.close(POLICY_VIOLATION, "the token was withdrawn")));
  }

  /** Says that this request holds its connection from now on, and how to end that. */
  static void streaming(RoutingContext context, BooleanSupplier closed, Runnable close) {
    context
        .<Consumer<OpenStreams.Handle>>get(ON_STREAM, stream -> {})
        .accept(new OpenStreams.Handle(closed, close));
  }

  static Config.Resident resident(RoutingContext context, Config config) {
    return config
        .resident(context.pathParam("id"))
        .orElseThrow(() -> new HttpError(404, "no such resident; /api/v1/status lists them"));
  }

  static int number(RoutingContext context, String name, int fallback, int max) {
    String text = context.request().getParam(name, Integer.toString(fallback));
    int value = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
    if (value < 1 || value > max) {
      throw new HttpError(400, "give '" + name + "' as a whole number from 1 to " + max);
    }
    return value;
  }

  /** The first choice is the default. */
  static String choice(RoutingContext context, String name, List<String> choices) {
    String text = context.request().getParam(name, choices.get(0));
    if (!choices.contains(text)) {
      throw new HttpError(400, "give '" + name + "' as one of " + String.join(", ", choices));
    }
    return text;
  }

  /** Turns any failure into an answer. The URL is never logged, since it may hold a key. */
  static void failed(RoutingContext context) {
    if (context.response().headWritten() || context.response().closed()) {
      return;
    }
    Throwable cause =
        context.failure() instanceof CompletionException it ? it.getCause() : context.failure();
    String reason = cause == null ? "" : String.valueOf(cause.getMessage());
    if (cause instanceof HttpError refusal) {
      refuse(context, refusal.status(), Map.of("error", reason));
    } else if (cause instanceof BadMessageException bad && bad.phoneSetting()) {
      context.response().setStatusCode(SHOWN_ON_PHONE);
      text(context, "text/plain; charset=utf-8", reason);
    } else if (cause instanceof BadMessageException) {
      refuse(context, 400, Map.of("error", reason));
    } else if (cause instanceof Closing.ClosedAlreadyException) {
      refuse(context, 409, Map.of("error", reason));
    } else if (cause instanceof Intake.BusyException) {
      refuse(context, 429, Map.of("error", reason));
    } else if (context.statusCode() == 400 || cause instanceof IllegalArgumentException) {
      refuse(context, 400, Map.of("error", "the request is malformed; check its URL and headers"));
    } else {
      LOG.error("A request failed", cause);
      refuse(context, 500, Map.of("error", "the hub failed; see its log"));
    }
  }

  static void refuse(RoutingContext context, int status, Map<String, ?> body) {
    HttpServerRequest request = context.request();
    if (status == 401) {
      context.response().putHeader("WWW-Authenticate", "Bearer");
    } else if (status == 429) {
      context.response().putHeader("Retry-After", "1");
    }
    context.response().setStatusCode(status);
    json(context, body);
    if (!request.isEnded()) {
      long timer = context.vertx().setTimer(LINGER_MS, id -> request.connection().close());
      request.endHandler(end -> context.vertx().cancelTimer(timer));
    }
  }
}

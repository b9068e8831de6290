package org.fallgate.gateway.web;

import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.core.streams.WriteStream;
import io.vertx.ext.web.RoutingContext;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.care.IncidentView;
import org.fallgate.gateway.config.Scope;
import org.jspecify.annotations.Nullable;

/**
 * The live stream, as server-sent events and over WebSocket. All clients read one ring of recent
 * events, each at its own position, so a stalled one holds only its socket's buffer and delays
 * nobody. Any thread may publish; the rest belongs to the event loop.
 */
public final class Events {
  static final int RING = 2048;
  static final int MAX_CLIENTS = 128;
  private static final long PING_MS = 5000;

  /** {@code name} is the one that the resident had then. */
  private record Event(String resident, String name, boolean incident, String id, String json) {}

  private final Context loop;
  private final UnaryOperator<String> nameOf;

  /** Makes ids from before a restart recognisable. */
  private final String run = Long.toString(new java.util.Random().nextLong() >>> 24, 36) + "-";

  private final @Nullable Event[] ring = new Event[RING];
  private final AlertFeed feed = new AlertFeed(this);
  private final Set<Client> clients = new LinkedHashSet<>();
  private long next;

  /** {@code nameOf} gives the name of whoever has a resident's id now. */
  public Events(Context loop, UnaryOperator<String> nameOf) {
    this.nameOf = nameOf;
    this.loop = loop;
    loop.runOnContext(
        start ->
            loop.owner().setPeriodic(PING_MS, id -> List.copyOf(clients).forEach(Client::tick)));
  }

  /** {@code json} is an object on one line. */
  public void alert(String resident, String json) {
    loop.runOnContext(now -> add(resident, nameOf.apply(resident), false, json));
  }

  /** Shows an alert in its turn, unless {@code save} says that it is no news. */
  public void alert(Alert alert, String json, Supplier<CompletableFuture<Boolean>> save) {
    feed.publish(alert, json, save);
  }

  /** Completes when no fall is waiting to be saved before it is shown. */
  CompletableFuture<?> caughtUp() {
    return feed.caughtUp();
  }

  /** Reaches only the clients that asked for incidents. */
  public void incident(IncidentView incident) {
    String resident = incident.stored().resident();
    String name = incident.stored().residentName();
    String json = Json.write(incident);
    loop.runOnContext(now -> add(resident, name, true, json));
  }

  private void add(String resident, String name, boolean incident, String json) {
    ring[(int) (next % RING)] = new Event(resident, name, incident, run + next, json);
    next++;
    List.copyOf(clients).forEach(Client::catchUp);
  }

  void forget(String resident) {
    for (int i = 0; i < RING; i++) {
      Event event = ring[i];
      if (event != null && event.resident.equals(resident)) {
        ring[i] = null;
      }
    }
  }

  int clients() {
    return clients.size();
  }

  void serverSent(RoutingContext context) {
    HttpServerResponse response = context.response();
    Client client =
        new Client(subscription(context), response) {
          @Override
          void write(Event event) {
            String name = event.incident ? "event: incident\n" : "";
            response.write(name + "id: " + event.id + "\ndata: " + event.json + "\n\n");
          }

          @Override
          void ping() {
            response.write(": ping\n\n");
          }

          @Override
          void close() {
            context.request().connection().close();
          }
        };
    response.setChunked(true).putHeader("Content-Type", "text/event-stream; charset=utf-8");
    response.putHeader("X-Accel-Buffering", "no").closeHandler(closed -> clients.remove(client));
    HttpExchanges.streaming(context, response::closed, client::drop);
    client.ping();
    client.join();
  }

  void webSocket(RoutingContext context) {
    Subscription subscription = subscription(context);
    HttpExchanges.webSocket(context).onSuccess(socket -> serve(subscription, socket));
  }

  private void serve(Subscription subscription, ServerWebSocket socket) {
    Client client =
        new Client(subscription, socket) {
          @Override
          void write(Event event) {
            String id = "{\"event_id\":\"" + event.id + "\",";
            socket.writeTextMessage(
                event.incident
                    ? id + "\"incident\":" + event.json + "}"
                    : id + event.json.substring(1));
          }

          @Override
          void ping() {
            socket.writePing(Buffer.buffer());
          }

          @Override
          void close() {
            socket.close();
          }
        };
    socket.exceptionHandler(cause -> client.drop()).closeHandler(closed -> clients.remove(client));
    client.join();
  }

  private record Subscription(long position, boolean incidents, Scope scope) {
    boolean wants(Event event) {
      return (incidents || !event.incident) && scope.includes(event.resident, event.name);
    }
  }

  private Subscription subscription(RoutingContext context) {
    if (clients.size() >= MAX_CLIENTS) {
      throw new HttpError(429, MAX_CLIENTS + " event streams are open; close one");
    }
    boolean incidents =
        HttpExchanges.choice(context, "incidents", List.of("false", "true")).equals("true");
    String header = context.request().getHeader("Last-Event-ID");
    String last = header != null ? header : context.request().getParam("after");
    if (last == null || last.isEmpty()) {
      return new Subscription(next, incidents, AccessControl.scope(context));
    }
    // With an id from before a restart, everything since the start is news.
    long wanted =
        last.matches(run + "\\d{1,18}") ? Long.parseLong(last.substring(run.length())) + 1 : 0;
    return new Subscription(
        Math.max(next - RING, Math.min(wanted, next)), incidents, AccessControl.scope(context));
  }

  private abstract class Client {
    private final WriteStream<Buffer> stream;
    private final Subscription subscription;
    private long position;

    Client(Subscription subscription, WriteStream<Buffer> stream) {
      this.stream = stream;
      this.subscription = subscription;
      position = subscription.position;
    }

    abstract void write(Event event);

    abstract void ping();

    abstract void close();

    void join() {
      clients.add(this);
      stream.drainHandler(drained -> catchUp());
      catchUp();
    }

    void drop() {
      if (clients.remove(this)) {
        close();
      }
    }

    void catchUp() {
      if (position < next - RING) {
        // Closing tells the client that it has missed something; skipping ahead would not.
        drop();
      }
      while (position < next && writable()) {
        Event event = ring[(int) (position++ % RING)];
        if (event != null && subscription.wants(event)) {
          write(event);
        }
      }
    }

    void tick() {
      if (writable()) {
        ping();
      }
    }

    private boolean writable() {
      try {
        return clients.contains(this) && !stream.writeQueueFull();
      } catch (IllegalStateException closing) {
        clients.remove(this);
        return false;
      }
    }
  }
}

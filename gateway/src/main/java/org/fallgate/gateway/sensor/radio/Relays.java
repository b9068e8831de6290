package org.fallgate.gateway.sensor.radio;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.ServerWebSocket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.relay.wire.Orders;
import org.fallgate.gateway.sensor.ble.BleScan;
import org.jspecify.annotations.Nullable;

/** The hub's relays: their connections, their orders and their health. Owned by the event loop. */
public final class Relays {
  public static final int LONGEST_SCAN_S = 20;

  private static final long TICK_MS = 100;
  private static final int SOCKETS_EACH = 2;
  private static final int MOST_CHARACTERS = 300;

  /** For the order to get there, and BlueZ to start. */
  private static final long SCAN_SLACK_MS = 4_000;

  /**
   * @param problem why it cannot hear wearables; null if it can
   * @param lostPackets those that it had no room to keep while it was cut off
   */
  public record Status(
      String id, String name, boolean connected, @Nullable String problem, long lostPackets) {}

  /** {@code problem} is null if it has answered. */
  public record Scanned(
      String id, String name, @Nullable String problem, List<BleScan.Found> found) {}

  private final Vertx vertx;
  private final Radios radios;
  private final Consumer<Alert> raise;
  private final List<RelaySocket> sockets = new ArrayList<>();
  private Map<String, RelayLink> links = Map.of();
  private Orders.@Nullable Scan scan;
  private volatile List<Status> statuses = List.of();
  private long timer = -1;

  public Relays(Vertx vertx, Radios radios, Consumer<Alert> raise) {
    this.vertx = vertx;
    this.radios = radios;
    this.raise = raise;
  }

  public void configure(Config config) {
    Map<String, RelayLink> left = new HashMap<>(links);
    Map<String, RelayLink> next = new LinkedHashMap<>();
    for (Config.Relay relay : config.relays()) {
      RelayLink link =
          Objects.requireNonNullElseGet(
              left.remove(relay.id()), () -> new RelayLink(relay, radios));
      link.configure(relay);
      next.put(relay.id(), link);
    }
    left.values().forEach(RelayLink::withdraw);
    links = next;
    tick();
    vertx.cancelTimer(timer);
    timer = vertx.setPeriodic(next.isEmpty() ? Orders.REPEAT_MS : TICK_MS, id -> tick());
  }

  /** What takes the connections of the relay that has this token, if one has. */
  public Optional<Consumer<ServerWebSocket>> acceptor(String token) {
    return links.values().stream()
        .filter(it -> it.config().token().matches(token))
        .findFirst()
        .map(link -> socket -> accept(link, socket));
  }

  private void accept(RelayLink link, ServerWebSocket socket) {
    List<RelaySocket> own = sockets.stream().filter(it -> it.isOf(link)).toList();
    RelaySocket fresh = new RelaySocket(socket, link, this::sendOrders);
    if (own.size() >= SOCKETS_EACH) {
      fresh.close("this token has too many connections");
    } else {
      sockets.add(fresh);
    }
  }

  private void sendOrders() {
    links.values().forEach(link -> link.sendOrders(scan));
  }

  private void tick() {
    sockets.removeAll(List.copyOf(sockets).stream().filter(it -> !it.tick()).toList());
    radios.review();
    sendOrders();
    statuses = links.values().stream().map(RelayLink::status).toList();
    for (RelayLink link : links.values()) {
      link.news(Radios.nowMs())
          .ifPresent(
              it ->
                  raise.accept(
                      Alert.fromHub(
                          AlertTypes.RELAY_FAILING, Alert.NO_RESIDENT, Instant.now(), it)));
    }
  }

  /** Any thread may ask. */
  public List<Status> statuses() {
    return statuses;
  }

  /** Has every relay listen for so long. */
  public Future<List<Scanned>> scan(int seconds) {
    Orders.Scan own = scan == null ? new Orders.Scan(System.nanoTime(), seconds) : scan;
    scan = own;
    return vertx
        .timer(own.seconds() * 1000L + SCAN_SLACK_MS)
        .map(
            done -> {
              scan = own.equals(scan) ? null : scan;
              return links.values().stream().map(link -> answer(link, own)).toList();
            });
  }

  private static Scanned answer(RelayLink link, Orders.Scan scan) {
    Status status = link.status();
    Optional<List<BleScan.Found>> found = link.found(scan);
    String problem =
        status.problem == null && found.isEmpty() ? "it did not answer" : status.problem;
    return new Scanned(
        status.id,
        status.name,
        problem,
        found.orElse(List.of()).stream()
            .map(
                it ->
                    new BleScan.Found(
                        plain(it.address()),
                        plain(it.name()),
                        it.rssiDbm(),
                        it.connected(),
                        it.codec() == null ? null : plain(it.codec())))
            .toList());
  }

  /** A relay's words, made fit for a page or a terminal. */
  static String plain(@Nullable String text) {
    String line = String.valueOf(text);
    return line.substring(0, Math.min(MOST_CHARACTERS, line.length()))
        .codePoints()
        .map(it -> Character.isISOControl(it) ? ' ' : it)
        .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
        .toString();
  }
}

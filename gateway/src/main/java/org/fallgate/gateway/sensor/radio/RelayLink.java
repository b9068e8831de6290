package org.fallgate.gateway.sensor.radio;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.relay.wire.Entry;
import org.fallgate.gateway.relay.wire.Orders;
import org.fallgate.gateway.relay.wire.Report;
import org.fallgate.gateway.sensor.ble.BleScan;
import org.jspecify.annotations.Nullable;

/** What the hub knows of one relay, over all its connections. Owned by the event loop. */
final class RelayLink {
  /** A hub that is killed gets this much again, which is enough to decide on a fall. */
  private static final long UNSETTLED_MS = 12_000;

  private static final long FAILING_MS = 60_000;

  /** Another relay with the same token is refused while this one has spoken so recently. */
  private static final long ALIVE_MS = 3_000;

  private record Receipt(long atMs, long number) {}

  private final Radios radios;
  private final Deque<Receipt> receipts = new ArrayDeque<>();
  private Config.Relay config;
  private @Nullable RelaySocket socket;
  private @Nullable Report report;
  private MergedStream.Source source;
  private long received;
  private long settled;
  private @Nullable Orders ordered;
  private long orderedMs;
  private Report.@Nullable Scanned scanned;
  private long workedMs = Radios.nowMs();
  private boolean toldOfFailure;
  private long lost;
  private long lostTold;

  RelayLink(Config.Relay config, Radios radios) {
    this.config = config;
    this.radios = radios;
    source = new MergedStream.Source(config.id(), 0);
  }

  Config.Relay config() {
    return config;
  }

  void configure(Config.Relay next) {
    if (!next.token().equals(config.token())) {
      withdraw();
    }
    config = next;
  }

  void withdraw() {
    if (socket != null) {
      socket.close("the token was withdrawn");
    }
  }

  void reported(RelaySocket from, Report now) {
    if (from != socket) {
      if (socket != null && now.run() != source.run() && socket.silentMs() < ALIVE_MS) {
        from.close("another relay has this token; give each its own");
        return;
      }
      Optional.ofNullable(socket).ifPresent(old -> old.close("it has connected again"));
      socket = from;
      ordered = null;
    }
    if (now.run() != source.run()) {
      source = new MergedStream.Source(config.id(), now.run());
      report = null;
      received = 0;
      settled = 0;
      receipts.clear();
    }
    lost += Math.max(0, now.lost() - (report == null ? 0 : report.lost()));
    report = now;
    scanned = now.scanned() == null ? scanned : now.scanned();
    radios.reported(config.id(), now);
  }

  /** False if there is no room for it yet. */
  boolean take(RelaySocket from, Entry entry) {
    if (from == socket && entry.number() > received) {
      if (!radios.take(source, entry)) {
        return false;
      }
      received = entry.number();
    }
    return true;
  }

  void closed(RelaySocket from) {
    if (from == socket) {
      socket = null;
      radios.gone(config.id());
    }
  }

  /** Sends them if they have changed, or are due again. */
  void sendOrders(Orders.@Nullable Scan scan) {
    if (socket == null) {
      return;
    }
    long nowMs = Radios.nowMs();
    List<Orders.Wearable> wearables = radios.ordersFor(config.id());
    if (ordered == null
        || !wearables.equals(ordered.wearables())
        || nowMs - orderedMs >= Orders.REPEAT_MS) {
      receipts.add(new Receipt(nowMs, received));
      while (nowMs - receipts.element().atMs >= UNSETTLED_MS) {
        settled = receipts.remove().number;
      }
      ordered = new Orders(System.nanoTime(), received, settled, wearables, scan);
      orderedMs = nowMs;
      socket.send(ordered);
    }
  }

  Relays.Status status() {
    String problem =
        socket == null || report == null
            ? "it is not connected; check its power and its network"
            : report.problem();
    return new Relays.Status(
        config.id(),
        config.name(),
        socket != null,
        problem == null ? null : Relays.plain(problem),
        lost);
  }

  /** What it found in that scan; empty until it has answered. */
  Optional<List<BleScan.Found>> found(Orders.Scan scan) {
    return Optional.ofNullable(scanned)
        .filter(it -> it.number() == scan.number())
        .map(Report.Scanned::found);
  }

  /** What people are to be told of it now, if anything. Each failure is told once. */
  Optional<String> news(long nowMs) {
    String problem = status().problem();
    if (problem == null) {
      workedMs = nowMs;
      toldOfFailure = false;
    } else if (!toldOfFailure && nowMs - workedMs >= FAILING_MS) {
      toldOfFailure = true;
      return Optional.of(
          "%s: %s. A fall near it could be missed.".formatted(config.name(), problem));
    }
    if (lost > lostTold) {
      lostTold = lost;
      return Optional.of(
          config.name()
              + " was cut off for too long to keep all that it heard. A fall in that time could have been missed.");
    }
    return Optional.empty();
  }
}

package org.fallgate.gateway.relay;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.fallgate.gateway.relay.wire.Orders;
import org.fallgate.gateway.relay.wire.Report;
import org.fallgate.gateway.sensor.ble.LinkPermits;
import org.jspecify.annotations.Nullable;

/**
 * Follows the hub's orders, and uses its own judgement while there are none. A wearable that is
 * held does not advertise, so a relay that is cut off must in time let the others have it. Any
 * thread may call.
 */
final class RelayPermits implements LinkPermits {
  /** How long a relay that is cut off keeps a link. */
  static final long KEEP_MS = 120_000;

  /** How long it leaves a wearable for the other radios, before it takes it itself. */
  static final long UNCLAIMED_MS = 10_000;

  private static final long UNHEARD_MS = 2_000;

  private static final class Wearable {
    Orders.Order order = Orders.Order.IGNORE;
    boolean saved;
    long orderedMs;
    long firstHeardMs;
    long lastHeardMs = Long.MIN_VALUE / 2;
  }

  private final LongSupplier nowMs;
  private final Consumer<Report> reports;
  private final long run = ThreadLocalRandom.current().nextLong();
  private final Backlog backlog;
  private final Map<String, Wearable> wearables = new HashMap<>();
  private final Map<String, Integer> heard = new HashMap<>();
  private final Set<String> held = new HashSet<>();
  private final Map<String, String> links = new HashMap<>();
  private @Nullable String problem;
  private boolean cutOff = true;
  private int places;

  /** {@code reports} is given each report in order, and must not block. */
  RelayPermits(LongSupplier nowMs, Backlog backlog, Consumer<Report> reports) {
    this.nowMs = nowMs;
    this.backlog = backlog;
    this.reports = reports;
  }

  synchronized void ordered(List<Orders.Wearable> all) {
    cutOff = false;
    wearables
        .keySet()
        .retainAll(all.stream().map(Orders.Wearable::address).collect(Collectors.toSet()));
    links.keySet().retainAll(wearables.keySet());
    for (Orders.Wearable given : all) {
      Wearable it = of(given.address());
      it.order = given.order();
      it.saved = given.saved();
      it.orderedMs = nowMs.getAsLong();
    }
  }

  synchronized void cutOff() {
    cutOff = true;
  }

  private Wearable of(String address) {
    return wearables.computeIfAbsent(address, absent -> new Wearable());
  }

  @Override
  public synchronized boolean sought(String address) {
    return cutOff || of(address).order != Orders.Order.IGNORE;
  }

  @Override
  public synchronized boolean heard(String address, int rssiDbm, int nowPlaces) {
    Wearable it = of(address);
    long now = nowMs.getAsLong();
    it.firstHeardMs = now - it.lastHeardMs > UNHEARD_MS ? now : it.firstHeardMs;
    it.lastHeardMs = now;
    if (cutOff && now - it.firstHeardMs >= UNCLAIMED_MS) {
      it.order = Orders.Order.HOLD;
      it.orderedMs = now;
    }
    places = nowPlaces;
    heard.put(address, rssiDbm);
    return it.order == Orders.Order.HOLD && keeps(address);
  }

  /** Told at once, or the hub would miss an attempt that fails quickly. */
  @Override
  public synchronized void holding(String address, boolean now) {
    heard.remove(address);
    if (now) {
      held.add(address);
    } else {
      held.remove(address);
    }
    report(null);
  }

  @Override
  public synchronized boolean keeps(String address) {
    Wearable it = of(address);
    return it.order != Orders.Order.RELEASE && nowMs.getAsLong() - it.orderedMs < KEEP_MS;
  }

  @Override
  public synchronized boolean saved(String address) {
    return of(address).saved;
  }

  synchronized void link(String address, String state) {
    links.put(address, state);
  }

  synchronized void problem(@Nullable String now) {
    problem = now;
  }

  synchronized boolean holdsAny() {
    return !held.isEmpty();
  }

  synchronized boolean hasHeard() {
    return !heard.isEmpty();
  }

  synchronized void report(Report.@Nullable Scanned scanned) {
    reports.accept(new Report(run, problem, places, heard, held, links, backlog.lost(), scanned));
    heard.clear();
  }
}

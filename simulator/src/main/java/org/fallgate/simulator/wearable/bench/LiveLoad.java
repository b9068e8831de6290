package org.fallgate.simulator.wearable.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.fallgate.gateway.Daemons;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.rules.event.Motion;
import org.slf4j.LoggerFactory;

/**
 * Wearers that stream to a gateway in real time, and the alerts that come back. Every packet's time
 * is fixed at the start and latency counts from then, so a stall on either side counts in full. One
 * thread sends; another, its own, reads.
 */
final class LiveLoad implements Closeable {
  private static final int RULES_PERIOD_TICKS = 60;
  private static final long PATIENCE_NANOS = 20_000_000_000L;
  private static final String DATA = "data:";

  /** Others can come from a timer, and then have no packet to count from. */
  private static final Set<String> TIMED =
      Set.of(AlertTypes.PRE_IMPACT, AlertTypes.FALL, AlertTypes.NEAR_FALL, AlertTypes.RECOVERED);

  private record Heard(String json, long nanos) {}

  private final List<WebSocketSender> senders = new ArrayList<>();
  private final Queue<Heard> heard = new ConcurrentLinkedQueue<>();
  private final int port;
  private final TemporaryConfig site;
  private final RawHttpConnection events;
  private final int ticksPerPacket;
  private final long packetNanos;
  private final long startNanos;
  private long packets;

  LiveLoad(int port, TemporaryConfig site, List<LoopedRecording> tracks, int ticksPerPacket)
      throws IOException {
    this.port = port;
    this.site = site;
    this.ticksPerPacket = ticksPerPacket;
    packetNanos = 1_000_000_000L * ticksPerPacket / Motion.RATE_HZ;
    events = new RawHttpConnection(port, "/api/v1/events", Map.of());
    Daemons.thread("bench-alerts", this::read).start();
    for (LoopedRecording track : tracks) {
      senders.add(new WebSocketSender(port, site.sensor(senders.size()), track));
    }
    // This JVM's own garbage from earlier parts must not be collected on the gateway's account.
    System.gc();
    startNanos = System.nanoTime() + packetNanos;
  }

  /** Goes on with the schedule until this long after its start. */
  void playUntil(double seconds) throws IOException {
    for (; packets * packetNanos < seconds * 1e9; packets++) {
      for (int wearer = 0; wearer < senders.size(); wearer++) {
        if (packets < lag(wearer)) {
          continue;
        }
        parkUntil(dueNanos(wearer, packets - lag(wearer)));
        senders.get(wearer).send(ticksPerPacket);
      }
    }
  }

  static void parkUntil(long dueNanos) {
    while (dueNanos - System.nanoTime() > 0) {
      LockSupport.parkNanos(dueNanos - System.nanoTime());
    }
  }

  /** A gateway that ignored its samples would look fast and small, so this fails if it did. */
  void checkTaken() throws IOException {
    awaitTaken(port, senders.stream().mapToLong(WebSocketSender::ticks).sum());
  }

  static void awaitTaken(int port, long sent) throws IOException {
    long deadline = System.nanoTime() + PATIENCE_NANOS;
    for (long taken = samplesTaken(port); taken < sent; taken = samplesTaken(port)) {
      if (System.nanoTime() - deadline > 0) {
        throw new IOException("the gateway took only " + taken + " of " + sent + " samples");
      }
      LockSupport.parkNanos(PATIENCE_NANOS / 200);
    }
  }

  static long samplesTaken(int port) throws IOException {
    try (RawHttpConnection status =
        new RawHttpConnection(port, "/api/v1/status", Map.of("Connection", "close"))) {
      return Json.read(status.body(), JsonNode.class)
          .path("residents")
          .valueStream()
          .flatMap(resident -> resident.path("sensors").valueStream())
          .mapToLong(sensor -> sensor.path("samples").asLong())
          .sum();
    }
  }

  /** For each alert so far, in order of arrival: from when its deciding packet was due. */
  List<Double> latenciesMs() {
    List<Double> latencies = new ArrayList<>();
    for (Heard one : heard) {
      JsonNode alert = Json.read(one.json().substring(DATA.length()), JsonNode.class);
      if (TIMED.contains(alert.path("type").asText()) && !alert.path("unconfirmed").asBoolean()) {
        long tick = Math.round(alert.path("t").asDouble() * Motion.RATE_HZ);
        int wearer = site.indexOf(alert);
        latencies.add((one.nanos() - dueNanos(wearer, tick / ticksPerPacket)) / 1e6);
      }
    }
    return latencies;
  }

  /** Real wearables are not in step, so these are spread evenly over a packet's time. */
  private long dueNanos(int wearer, long packet) {
    return startNanos
        + (packet + lag(wearer)) * packetNanos
        + packetNanos * wearer / senders.size();
  }

  /** Nor are they switched on together, which would have them all ask the models at once. */
  private int lag(int wearer) {
    return wearer * RULES_PERIOD_TICKS / ticksPerPacket / senders.size();
  }

  private void read() {
    try {
      for (String line = events.readLine(); line != null; line = events.readLine()) {
        long nanos = System.nanoTime();
        if (line.startsWith(DATA)) {
          heard.add(new Heard(line, nanos));
        }
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(LiveLoad.class).debug("The alert stream ended", e);
    }
  }

  @Override
  public void close() throws IOException {
    events.close();
    for (WebSocketSender sender : senders) {
      sender.close();
    }
  }
}

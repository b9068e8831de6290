package org.fallgate.simulator.wearable.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.rules.event.Motion;
import org.fallgate.simulator.wearable.AlertStream;
import org.fallgate.simulator.wearable.GatewayClient;

/**
 * Days of one wearer's samples, as fast as a whole gateway in this JVM takes them from a socket.
 * Nobody answers its incidents. The wall clock is not sped up.
 */
final class Soak {
  private static final int TICKS_PER_MESSAGE = 500;
  private static final long POLL_MS = 100;

  /** Half an hour, which a track plays to and fro: a stumble and a fall in each hour. */
  private static final String SCRIPT =
      "stand:5,walk:60,sit:700,walk:30,stumble:10,fall:90,get-up:5,walk:30,lie-down:850,get-up:5";

  /** The state at the end of a day: the heap after a full collection, and the alerts so far. */
  record Day(double heapMb, int threads, int alerts) {}

  private Soak() {}

  static List<Day> run(int days, double daySeconds, Consumer<String> progress)
      throws IOException, InterruptedException {
    List<Day> ends = new ArrayList<>();
    AtomicInteger alerts = new AtomicInteger();
    try (TemporaryConfig site = TemporaryConfig.of(1);
        Gateway gateway = Gateway.start(ConfigFile.load(site.config()));
        WebSocketSender sender =
            new WebSocketSender(gateway.port(), site.sensor(0), Workload.acted(SCRIPT, 1))) {
      GatewayClient client = new GatewayClient(gateway.url(), null);
      try (AlertStream stream = client.follow((alert, nanos) -> alerts.incrementAndGet())) {
        long sent = 0;
        for (int day = 1; day <= days; day++) {
          progress.accept("day " + day + " of " + days);
          for (; sent < day * daySeconds * Motion.RATE_HZ; sent += TICKS_PER_MESSAGE) {
            sender.send(TICKS_PER_MESSAGE);
          }
          awaitSamples(client, sent);
          if (!stream.isOpen()) {
            throw new IOException("the gateway stopped sending alerts on day " + day);
          }
          System.gc();
          ends.add(
              new Day(
                  ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6,
                  ManagementFactory.getThreadMXBean().getThreadCount(),
                  alerts.get()));
        }
      }
    }
    return ends;
  }

  private static void awaitSamples(GatewayClient client, long sent)
      throws IOException, InterruptedException {
    while (true) {
      JsonNode resident = client.status().path("residents").path(0);
      long samples = resident.path("samples").asLong();
      if (samples >= sent) {
        return;
      }
      if (resident.path("seconds_since_data").asDouble() > 60) {
        throw new IOException("the gateway took only " + samples + " of " + sent + " samples");
      }
      Thread.sleep(POLL_MS);
    }
  }
}

package org.fallgate.gateway.detection;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.fallgate.gateway.sensor.Packet;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.gateway.sensor.SampleBudget;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which packets are decided on the thread that brought them. */
class LiveWearerTest {
  private static final long MS = 1_000_000;

  @Test
  void smallPacketsAtALivePaceNeedNoOtherThread() {
    assertThat(handedOver(Sources.installed(), 2, 20 * MS)).isZero();
  }

  @Test
  void aFloodOrALargePacketGoesToThePool() {
    assertThat(handedOver(Sources.installed(), 2, MS / 10)).isPositive();
    assertThat(handedOver(Sources.installed(), 100, 1000 * MS)).isPositive();
  }

  @Test
  void aSitesOwnRulesNeverRunOnATransportsThread(@TempDir Path site) throws IOException {
    Files.writeString(site.resolve("own.epl"), "create variable double own = 1;");

    assertThat(handedOver(Sources.installed().withSiteRules(site), 2, 20 * MS)).isPositive();
  }

  /** Offers three packets, and counts the turns that were left to a pool that never runs. */
  private static int handedOver(Sources sources, int size, long apartNanos) {
    List<Runnable> pool = new ArrayList<>();
    try (Detectors detectors = Detectors.open(sources)) {
      Latencies latencies = new Latencies(new SimpleMeterRegistry());
      LiveWearer wearer =
          new LiveWearer(
              "a",
              WearerSetup.DEFAULT,
              detectors,
              new LiveWearer.Shared(
                  pool::add, it -> {}, latencies, new SampleBudget(), WearerMemories.NONE),
              it -> {});
      long firstNanos = System.nanoTime() + 1000 * MS;
      for (int packet = 0; packet < 3; packet++) {
        List<Sample> samples =
            IntStream.range(packet * size, (packet + 1) * size)
                .mapToObj(tick -> Sample.of(tick / 100.0, 0, 0, 1))
                .toList();
        wearer.offer(Packet.decoded(samples, firstNanos + packet * apartNanos));
      }
      wearer.close();
    }
    return pool.size();
  }
}

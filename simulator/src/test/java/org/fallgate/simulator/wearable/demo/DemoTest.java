package org.fallgate.simulator.wearable.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.fallgate.simulator.wearable.GatewayClient;
import org.fallgate.simulator.wearable.ImpactTiming;
import org.junit.jupiter.api.Test;

class DemoTest {
  @Test
  void theResidentFallsWhenToldToAndStopsWhenToldTo() throws Exception {
    List<String> types = new CopyOnWriteArrayList<>();
    try (Demo demo = Demo.start(new Demo.Options(0, false, null, Double.POSITIVE_INFINITY))) {
      FutureTask<List<ImpactTiming>> playing =
          new FutureTask<>(() -> demo.play(seen -> types.add(seen.type())));
      demo.fall();
      new Thread(playing).start();
      await().atMost(Duration.ofMinutes(1)).until(() -> types.contains("fall"));
      assertThat(new GatewayClient(demo.url(), null).status().at("/residents/0/name").asText())
          .contains("synthetic");
      demo.stop();
      assertThat(playing.get().get(0).impactT()).isLessThan(4);
    }
  }
}

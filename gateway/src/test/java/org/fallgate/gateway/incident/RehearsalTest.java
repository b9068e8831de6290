package org.fallgate.gateway.incident;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.fallgate.gateway.detection.Drill;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RehearsalTest {
  @TempDir Path folder;

  @Test
  void storesEachFallWithItsClipAndLeavesTheRealDeskAlone() {
    try (Bench bench = new Bench(folder)) {
      String real = bench.raise("fall");
      AckLinks links = AckLinks.open(bench.config.dataDir());

      assertThat(Rehearsal.run(bench.config, links, Duration.ZERO)).isOne();
      assertThat(Rehearsal.run(bench.config, links, Duration.ofDays(1))).isEqualTo(Drill.ROUNDS);

      bench.crash();
      bench.start();
      assertThat(bench.listed()).containsExactly(real);
      assertThat(bench.incident(real).is(Incident.OPEN)).isTrue();
      assertThat(bench.told()).containsExactly("0 family fall");
    }
  }
}

package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.time.Duration;
import org.fallgate.gateway.storage.Sql;
import org.junit.jupiter.api.Test;

/** A disk that is slow, hung or busy with housekeeping delays a fall by a second at most. */
class SlowDiskTest extends WithCareFixture {
  @Test
  void aFallIsNeitherShownNorSentUntilItIsSaved() {
    bench.diskHangs = true;
    String id = bench.raise("fall");
    bench.skip(Duration.ofMillis(900));
    assertThat(bench.shown).isEmpty();
    assertThat(bench.told()).isEmpty();
    bench.diskHangs = false;
    bench.run(() -> {});
    assertThat(bench.shown).contains(id);
    assertThat(bench.told()).containsExactly("0 family fall");
  }

  @Test
  void withAHungDiskEverythingGoesOnAndIsSavedWhenItAnswers() {
    bench.diskHangs = true;
    String id = bench.raise("fall");
    bench.pass(20);
    resolve(id);
    bench.pass(60);
    assertThat(bench.told())
        .containsExactly(
            "1 family fall",
            "10 family storage_fault",
            "20 family resolved",
            "80 family long_lie",
            "80 neighbour long_lie");
    assertThat(bench.loop.disk.problem()).isEqualTo("the disk has stopped answering");
    assertThat(bench.listed()).containsExactly(id);

    bench.diskHangs = false;
    bench.pass(1);
    assertThat(bench.loop.disk.problem()).isNull();
    bench.crash();
    bench.start();
    assertThat(bench.timeline(id)).contains("resolved", "long_lie");
    assertThat(bench.told()).hasSize(5);
  }

  @Test
  void aFallIsSavedAndSentBetweenTwoSlicesOfPruning() {
    bench.execute(
        """
                WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3000)
                INSERT INTO incident SELECT 'old' || i, 'room-2', 'fall', 'resolved', i, 0, '{}', '{}', 'Room 2', 0 FROM n
                """);
    bench.diskHangs = true;
    bench.skip(Duration.ofHours(1));
    String id = bench.raise("fall");
    bench.diskHangs = false;
    while (bench.told().isEmpty()) {
      bench.step();
    }
    assertThat(count("time_ms <= 3000")).isGreaterThanOrEqualTo(3000 - 3 * Sql.SLICE_ROWS);
    assertThat(count("state = 'open'")).isOne();

    bench.run(() -> {});
    assertThat(bench.listed()).containsExactly(id);
  }

  private long count(String which) {
    try {
      return Sql.number(
          folder.resolve(Sql.FILE_NAME), "SELECT count(*) FROM incident WHERE " + which);
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }
}

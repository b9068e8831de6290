package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.incident.Judgement;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.storage.Clip;
import org.fallgate.gateway.storage.Sql;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StorageTest extends WithCareFixture {

  private Path file() {
    return folder.resolve(Sql.FILE_NAME);
  }

  private long number(String sql) {
    return bench.number(sql);
  }

  @Test
  void aMessageIsCommittedWithItsIncidentBeforeItIsSent() {
    bench.answers.put(
        "family",
        message -> {
          try {
            assertThat(Sql.number(file(), "SELECT count(*) FROM incident, outbox")).isOne();
            return CompletableFuture.completedFuture(null);
          } catch (SQLException e) {
            throw new AssertionError(e);
          }
        });
    bench.raise("fall");
    assertThat(bench.told()).containsExactly("0 family fall");
    assertThat(number("PRAGMA synchronous")).isEqualTo(2);
    assertThat(number("SELECT journal_mode = 'wal' FROM pragma_journal_mode")).isOne();
  }

  @Test
  void theClipHoldsThePastAtOnceAndThenTenSecondsEitherSide() {
    bench.motion = Alerts.standing(0, 1200);
    String id = bench.raise("fall");
    assertThat(number("SELECT count(*) FROM clip")).isOne();
    bench.motion = Alerts.standing(900, 2500);
    bench.pass(1);
    bench.crash();
    bench.start();
    Clip clip = bench.clip(id).orElseThrow();
    assertThat(clip.samples().stream().map(Sample::t))
        .containsExactlyElementsOf(Alerts.standing(100, 2101).stream().map(Sample::t).toList());
    assertThat(clip.csv()).startsWith("t,ax,ay,az,gx,gy,gz\n1.0,0.004,-1.0,0.0,1.0,0.0,0.0\n");
  }

  @Test
  void aClipIsStoredAsSoonAsItIsWhole() {
    bench.motion = Alerts.standing(0, 1200);
    String id = bench.raise("fall");
    bench.motion = Alerts.standing(0, 2101);
    bench.skip(Duration.ofMillis(200));
    assertThat(bench.clip(id).orElseThrow().samples()).hasSize(1100);

    bench.motion = Alerts.standing(0, 2102);
    bench.skip(Duration.ofMillis(200));
    assertThat(bench.clip(id).orElseThrow().samples()).hasSize(2001);
  }

  @Test
  void theClipOfASensorThatFellSilentIsStoredAfterFifteenSeconds() {
    bench.skip(Duration.ofMillis(500));
    bench.motion = Alerts.standing(0, 1200);
    String id = bench.raise("fall");
    bench.motion = Alerts.standing(0, 1300);
    bench.skip(Duration.ofMillis(14_600));
    assertThat(bench.clip(id).orElseThrow().samples()).hasSize(1100);

    bench.skip(Duration.ofMillis(400));
    assertThat(bench.clip(id).orElseThrow().samples()).hasSize(1200);
  }

  @Test
  void withAFullDiskAlertsGoOutAndAreSavedWhenThereIsRoom() {
    bench.motion = Alerts.standing(0, 2200);
    number("PRAGMA max_page_count = 1");
    String id = bench.raise("fall");
    bench.pass(95);
    acknowledge(id);
    assertThat(bench.told())
        .containsExactly(
            "0 family fall", "0 family disk_full", "90 neighbour fall", "95 family acknowledged");
    assertThat(bench.listed()).containsExactly(id);
    assertThat(number("SELECT count(*) FROM incident")).isZero();
    assertThat(bench.loop.disk.problem()).isEqualTo("the disk is full");

    number("PRAGMA max_page_count = 100000");
    bench.pass(6);
    assertThat(bench.loop.disk.problem()).isNull();
    bench.crash();
    bench.start();
    assertThat(Json.word(bench.incident(id).status().state())).isEqualTo("acknowledged");
    assertThat(bench.clip(id)).isPresent();
    assertThat(bench.told()).hasSize(4);
  }

  /** From byte 0 the header is lost; from byte 4096 only the tables are. */
  @ParameterizedTest
  @ValueSource(ints = {0, 4096})
  void aDamagedDatabaseIsSetAsideAndAlertsGoOn(int from) throws IOException {
    resolve(bench.raise("fall"));
    bench.close();
    byte[] damaged = Files.readAllBytes(file());
    Arrays.fill(damaged, from, damaged.length, (byte) 0x55);
    Files.write(file(), damaged);
    bench.start();
    String id = bench.raise("fall");
    assertThat(bench.told()).endsWith("0 family storage_fault", "0 family fall");
    assertThat(folder.resolve("fallgate.db.damaged-" + bench.wall.toEpochMilli()))
        .hasBinaryContent(damaged);
    bench.crash();
    bench.start();
    assertThat(bench.listed()).containsExactly(id);
  }

  @Test
  void damageFoundWhileRunningKeepsTheOpenFallAndItsMessage() {
    bench.fail("family", new SendException("cannot connect"));
    String id = bench.raise("fall");
    bench.execute("DROP TABLE incident");
    assertThat(bench.listed()).containsExactly(id);
    bench.pass(1);
    bench.crash();
    bench.answers.clear();
    bench.start();
    assertThat(Json.word(bench.incident(id).status().state())).isEqualTo("open");
    assertThat(bench.told()).containsExactlyInAnyOrder("1 family fall", "1 family storage_fault");
  }

  @Test
  void aNewerFormatIsRefusedAndLeftAlone() {
    bench.execute("PRAGMA user_version = 99");
    bench.close();
    assertThatThrownBy(bench::start)
        .hasCauseInstanceOf(BadInputException.class)
        .hasMessageContaining("newer Fallgate");
    assertThat(file()).exists();
  }

  @Test
  void erasingAResidentLeavesNoTraceAndSparesTheOthers() throws IOException {
    bench.motion = Alerts.standing(0, 2200);
    bench.fail("family", new SendException("cannot connect"));
    bench.raise("fall");
    bench.raise("near_fall");
    String other = bench.raise(Alerts.of("fall", "room-2", bench.wall));
    bench.pass(5);
    bench.loop.history.flush();
    assertThat(bench.answer(() -> bench.loop.erase("room-1"))).isTrue();
    assertThat(bench.listed()).containsExactly(other);
    assertThat(number("SELECT count(*) FROM clip")).isOne();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        assertThat(Files.readString(file, StandardCharsets.ISO_8859_1).contains("room-1"))
            .as("%s", file)
            .isFalse();
      }
    }
  }

  @Test
  void oldIncidentsGoUnlessTheyAreOpen() {
    String open = bench.raise("fall");
    resolve(bench.raise("fall"));
    bench.skip(Duration.ofDays(59));
    assertThat(bench.listed()).hasSize(2);
    bench.skip(Duration.ofDays(2));
    assertThat(bench.listed()).containsExactly(open);
  }

  @Test
  void overItsSizeTheDatabaseGivesUpNearFallClipsFirst() throws IOException {
    bench.motion = Alerts.standing(0, 2200);
    String fall = bench.raise("fall");
    resolve(fall);
    for (int i = 0; i < 30; i++) {
      bench.raise("near_fall");
    }
    bench.pass(61);
    assertThat(Files.size(file())).isLessThanOrEqualTo(1 << 20);
    assertThat(bench.listed()).hasSize(31);
    assertThat(bench.clip(fall)).isPresent();
  }

  @Test
  void historyCountsByLocalDayAndSetsFalseAlarmsApartAndLeavesOutCallsForHelp() {
    help();
    bench.raise("fall");
    String mistake = bench.raise("fall");
    bench.run(() -> bench.loop.answers.judge(bench.incident(mistake), Judgement.FALSE, CARER));
    bench.pass(900);
    bench.wall = bench.wall.plus(Duration.ofHours(13));
    bench.raise("near_fall");
    JsonNode days =
        Json.tree(bench.answer(() -> bench.loop.history.days().counts("room-1", 2)).orElseThrow());
    assertThat(days.toString().replace("\"", ""))
        .isEqualTo(
            "[{date:2025-03-01,falls:1,near_falls:0,false_alarms:1,hours_covered:0.25},"
                + "{date:2025-03-02,falls:0,near_falls:1,false_alarms:0,hours_covered:0.0}]");
    assertThat(Json.word(bench.incident(mistake).status().state())).isEqualTo("resolved");
  }

  @Test
  void theDatabaseIsPrivateEvenInAFolderThatOthersMayRead() throws IOException {
    bench.raise("fall");
    for (String suffix : List.of("", "-wal", "-redo")) {
      assertThat(
              PosixFilePermissions.toString(
                  Files.getPosixFilePermissions(folder.resolve("fallgate.db" + suffix))))
          .isEqualTo("rw-------");
    }
  }
}

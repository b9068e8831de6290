package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.incident.IncidentDocument;
import org.fallgate.gateway.storage.Sql;
import org.fallgate.gateway.storage.StoredClip;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damage costs only what it touched, and the hub says what that was. */
class SalvageTest extends WithCareFixture {
  private Path file() {
    return folder.resolve(Sql.FILE_NAME);
  }

  private void damageWhileOff(String sql) throws SQLException {
    bench.close();
    Sql.execute(file(), sql);
    bench.start();
  }

  @ParameterizedTest
  @ValueSource(strings = {"{", "null", "[]", "{}", "{\"id\":7,\"time\":\"noon\"}"})
  void oneRowOfBadJsonCostsOnlyItsDetailsAndItsFallStillEscalates(String json) throws SQLException {
    String past = bench.raise("fall");
    resolve(past);
    String open = bench.raise("fall");
    damageWhileOff("UPDATE incident SET document = '" + json + "' WHERE state = 'open'");
    bench.pass(90);

    assertThat(bench.listed()).containsExactlyInAnyOrder(past, open);
    assertThat(bench.timeline(past)).contains("resolved");
    assertThat(bench.told()).contains("0 family storage_fault", "90 neighbour fall");
    assertThat(bench.details)
        .singleElement()
        .asString()
        .contains("timeline and details of the fall of room-1");
    assertThat(IncidentDocument.stored(bench.incident(open)).damagedDocument()).isEqualTo(json);
  }

  @Test
  void aDamagedRowOfThePastIsMendedWhenItIsReadAndReportedOnce() throws SQLException {
    bench.motion = Alerts.standing(0, 1200);
    String past = bench.raise("near_fall");
    damageWhileOff("UPDATE incident SET document = '{', escalation = '{'");
    List<String> clips = new ArrayList<>();
    StoredClip.forEach(folder, clip -> clips.add(clip.incident()));

    assertThat(clips).containsExactly(past);
    assertThat(bench.listed()).containsExactly(past);
    assertThat(bench.listed()).containsExactly(past);
    assertThat(bench.raised).containsExactly("storage_fault");
  }

  @Test
  void aFallWhoseUnsentMessageIsDamagedIsToldAfresh() throws SQLException {
    bench.fail("family", new SendException("cannot connect"));
    bench.raise("fall");
    bench.answers.clear();
    damageWhileOff("UPDATE outbox SET message = '{}'");

    assertThat(bench.told()).containsExactlyInAnyOrder("0 family fall", "0 family storage_fault");
    assertThat(bench.details).singleElement().asString().contains("an unsent message");
  }

  /** At 0 the WAL's header is hit, and further on one of its frames. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.9})
  void fallsThatADamagedWalDropsArePutBackAndTheDamageIsTold(double share) throws IOException {
    String past = bench.raise("fall");
    resolve(past);
    bench.fail("family", new SendException("cannot connect"));
    String open = bench.raise("fall");
    Path wal = folder.resolve(Sql.FILE_NAME + "-wal");
    byte[] fileAtKill = Files.readAllBytes(file());
    byte[] walAtKill = Files.readAllBytes(wal);
    bench.crash();
    int from = (int) (share * walAtKill.length);
    Arrays.fill(walAtKill, from, from + 64, (byte) 0x55);
    Files.write(file(), fileAtKill);
    Files.write(wal, walAtKill);
    bench.answers.clear();
    bench.start();

    assertThat(bench.listed()).containsExactlyInAnyOrder(past, open);
    assertThat(bench.told()).endsWith("0 family fall", "0 family storage_fault");
    assertThat(bench.details).singleElement().asString().contains("lost its latest changes");
  }

  @Test
  void aDamagedPageCostsOnlyItsOwnRows() throws IOException {
    List<String> ids = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      ids.add(bench.raise("near_fall"));
    }
    String open = bench.raise("fall");
    bench.close();
    byte[] bytes = Files.readAllBytes(file());
    int at =
        new String(bytes, StandardCharsets.ISO_8859_1)
            .indexOf("{\"id\":\"" + ids.get(30) + "\",\"type\":\"near_fall\",\"resident\"");
    Arrays.fill(bytes, at / 4096 * 4096, at / 4096 * 4096 + 4096, (byte) 0x55);
    Files.write(file(), bytes);
    bench.start();

    assertThat(bench.listed()).hasSizeBetween(50, 60).contains(open, ids.get(0), ids.get(59));
    assertThat(bench.details)
        .singleElement()
        .asString()
        .contains("set aside", "Lost, in part or whole: incidents.");
  }

  @Test
  void anOpenFallOutlivesADatabaseThatCannotBeReadAtAll() throws IOException {
    String open = bench.raise("fall");
    bench.close();
    Files.writeString(file(), "not a database ".repeat(1000));
    bench.start();
    bench.pass(90);

    assertThat(bench.listed()).containsExactly(open);
    assertThat(bench.told()).endsWith("0 family storage_fault", "90 neighbour fall");
  }

  @Test
  void aLongLieAfterARestartFindsItsFallEvenIfThatWasClosed() {
    String id = bench.raise("fall");
    resolve(id);
    bench.crash();
    bench.start();
    bench.raise("long_lie");
    bench.pass(60);

    assertThat(bench.listed()).containsExactly(id);
    assertThat(bench.timeline(id)).containsOnlyOnce("long_lie");
    assertThat(bench.raised).containsExactly("long_lie");
  }
}

package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.fallgate.gateway.Receiver;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SetupCommandsTest {
  @TempDir Path folder;

  private Path init(String name) {
    assertThat(Cli.run("init", folder.resolve(name)).exit()).isZero();
    return folder.resolve(name).resolve("fallgate.yaml");
  }

  private static void replace(Path file, String old, String edited) throws IOException {
    assertThat(Files.readString(file)).contains(old);
    Files.writeString(file, Files.readString(file).replace(old, edited));
  }

  @Test
  void initWritesAPrivateConfigWithFreshTokensAndNeverOverwrites() throws IOException {
    Path one = init("one");
    String text = Files.readString(one);

    assertThat(ConfigFile.load(one).http().adminToken())
        .isNotEqualTo(ConfigFile.load(init("two")).http().adminToken());
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(one)))
        .isEqualTo("rw-------");
    assertThat(Cli.run("init", one).exit()).isEqualTo(2);
    assertThat(one).hasContent(text);
  }

  @Test
  void initGivesEachHubItsOwnId() {
    assertThat(ConfigFile.load(init("one")).hub().id())
        .isNotEqualTo(ConfigFile.load(init("two")).hub().id());
  }

  @Test
  void everyCommentedSettingWorksOnceItsMarkIsRemoved() throws IOException {
    Path file = init("site");
    Files.writeString(
        file, Files.readString(file).replaceAll("(?m)# (?=parameters:|escalation:| *- \\{)", ""));

    assertThat(ConfigFile.load(file).channels()).hasSize(2);
    assertThat(Cli.run("rules", "check", "--config", file).out()).contains("(2 overridden)", "OK");
  }

  @Test
  void doctorPassesOnceThereIsAChannelAndSendsItNothing() throws IOException {
    Path file = init("site");
    Cli before = Cli.run("doctor", "--config", file);
    assertThat(before.exit()).isEqualTo(1);
    assertThat(before.out()).containsPattern("FAIL +channels +none");

    try (Receiver receiver = new Receiver()) {
      replace(file, "# - {id: family", "- {id: family");
      replace(file, "http://127.0.0.1:9000/hook", receiver.url("/hook"));
      Cli after = Cli.run("doctor", "--config", file);

      assertThat(after.exit()).as(after.out()).isZero();
      assertThat(after.out())
          .contains("java", "bluetooth", "permissions", "models", "rules", "disk", "clock");
      assertThat(receiver.calls()).isEmpty();
    }
  }

  @Test
  void doctorGivesARemedyForEachFinding() throws IOException {
    Path file = init("site");
    try (Receiver gone = new Receiver()) {
      replace(file, "http://127.0.0.1:9000/hook", gone.url("/hook"));
    }
    replace(file, "# - {id: family", "- {id: family");
    replace(file, "# parameters: {long_lie_s", "parameters: {long_lie");
    String ble = "{type: ble, address: \"02:00:00:00:01:01\", codec: uart}";
    Files.writeString(
        file,
        Files.readString(file).replaceAll("\\{type: network.*}", ble)
            + "ble: {bus: \"unix:path=%s/no-bus\"}".formatted(folder));
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
    Cli result = Cli.run("doctor", "--config", file);

    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.out())
        .containsPattern("FAIL +bluetooth .*systemctl start dbus")
        .containsPattern("WARN +permissions .*chmod o=")
        .containsPattern("FAIL +rules .*fallgate.yaml:\\d+: .*did you mean 'long_lie_s'")
        .containsPattern("FAIL +channels +family: nothing answers; check");
  }

  @Test
  void initNamesItsResidentAsAPersonAndOffersAHeartbeat() throws IOException {
    Path file = init("site");
    replace(file, "# heartbeat:", "heartbeat:");
    assertThat(ConfigFile.load(file).heartbeat()).isNotNull();
    assertThat(ConfigFile.load(file).residents().get(0).id()).doesNotContain("room");
  }

  @Test
  void parametersThatFailTheSelfTestFailDoctorAndRulesCheck() throws IOException {
    Path file = init("site");
    replace(
        file,
        "# parameters: {long_lie_s: 30}",
        "parameters: {fall_confidence: 1, hard_fall_confidence: 1}");
    assertThat(Cli.run("doctor", "--config", file).out()).containsPattern("FAIL +self-test");
    Cli check = Cli.run("rules", "check", "--config", file);
    assertThat(check.exit()).isEqualTo(2);
    assertThat(check.err()).contains("made-up fall was not confirmed");
  }
}

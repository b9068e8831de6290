package org.fallgate.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.Preset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigTest {
  private static final String RESIDENT = "residents: [{id: ann, sensor: {type: network}}]\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16"})
  void readsTheUsualConfigAsWindowsSavesIt(String charset) throws IOException {
    String yaml =
        """
        data_dir: ./data
        http: {bind: 127.0.0.1, port: 8080, admin_token: "at least 16 characters"}
        residents:
          - {id: room-1, name: Room 1, sensor: {type: network}}
        channels:
          - {id: family, type: webhook, url: "http://127.0.0.1:9000/hook"}
        escalation:
          - {after: 0s, notify: [family]}
        """;
    String saved = (charset.equals("UTF-8") ? "\uFEFF" : "") + yaml.replace("\n", "\r\n");
    Config config =
        ConfigFile.load(Files.write(folder.resolve("hub.yaml"), saved.getBytes(charset)));
    assertThat(config.dataDir()).isEqualTo(folder.resolve("data"));
    assertThat(config.sensors().get(0).setup()).isEqualTo(WearerSetup.DEFAULT);
    assertThat(config.escalation().steps())
        .containsExactly(new Config.Step(Duration.ZERO, List.of("family")));
    assertThat(config.toString()).doesNotContain("16 characters", "/hook");
  }

  @Test
  void everyExampleInTheDocsLoads() throws IOException {
    int examples = 0;
    for (String page : List.of("configuration.md", "alerts.md", "inputs.md", "phones.md")) {
      String text = Files.readString(Path.of(System.getProperty("fallgate.home"), "docs", page));
      for (String block : text.split("```yaml\n")) {
        if (!block.startsWith("# ")) {
          String yaml = block.substring(0, block.indexOf("```"));
          String whole = yaml.contains("residents:\n") ? yaml : RESIDENT + yaml;
          String secret = "whsec_" + "A".repeat(32);
          ConfigReader.read(
              ConfigNode.parse(whole, page, folder, name -> secret + "A".repeat(4 * name.length())),
              ChannelConfigTest.TYPES);
          examples++;
        }
      }
    }
    assertThat(examples).isGreaterThan(3);
  }

  @Test
  void aResidentsParametersWinOverTheSites() {
    String yaml =
        """
        rules: {parameters: {a: 1, b: 2}}
        residents:
          - {id: r, sensor: {type: network}, preset: quiet, placement: pocket, parameters: {b: 0.5}}
        """;
    assertThat(ConfigFile.parse(yaml, folder).sensors().get(0).setup())
        .isEqualTo(
            new WearerSetup("default", Preset.QUIET, Placement.POCKET, Map.of("a", 1.0, "b", 0.5)));
  }

  @Test
  void secretsComeFromFilesAndTheEnvironment() throws IOException {
    Files.writeString(folder.resolve("token"), "a-token-from-a-file\r\n");
    String yaml = RESIDENT + "http: {admin_token: {file: token}, carer_tokens: [{env: CARER}]}";
    Config.Http http =
        ConfigReader.read(
                ConfigNode.parse(
                    yaml, "hub.yaml", folder, Map.of("CARER", "a-token-from-outside")::get),
                List.of())
            .http();
    assertThat(http.adminToken().reveal()).isEqualTo("a-token-from-a-file");
    assertThat(http.carerTokens().get(0).reveal()).isEqualTo("a-token-from-outside");
  }

  @Test
  void aChannelThatNoStepNamesHearsOfFallsAtOnce() {
    String yaml =
        """
        channels:
          - {id: late, type: webhook, url: "http://127.0.0.1/"}
          - {id: forgotten, type: webhook, url: "http://127.0.0.1/"}
          - {id: upkeep, type: webhook, url: "http://127.0.0.1/", alerts: [battery_low]}
        escalation: [{after: 1.5m, notify: late}]
        """;
    assertThat(ConfigFile.parse(RESIDENT + yaml, folder).escalation().steps())
        .containsExactly(
            new Config.Step(Duration.ZERO, List.of("forgotten")),
            new Config.Step(Duration.ofSeconds(90), List.of("late")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          chanels: []                                        | did you mean 'channels'?
          http: {prot: 1}                                    | did you mean 'port'?
          http: {port: 70000}                                | from 0 to 65535
          http: 8080                                         | expected keys and values
          http: {bind: 0.0.0.0}                              | set http.admin_token
          http: {bind: 300.1.1.1}                            | not an IP address
          http: {admin_token: hush}                          | at least 16 characters
          http: {admin_token:hush-hush-hush-hush}            | put a space after 'admin_token:'
          http: {admin_token: "hush-hush-hush-hush" x}       | not YAML
          http: {admin_token: {env: FALLGATE_NOT_SET}}       | FALLGATE_NOT_SET is not set
          http: {admin_token: {file: absent}}                | cannot read the file
          http: {carer_tokens: [hush-hush-hush-hush]}        | unless http.admin_token is set
          http: {admin_token: hush-hush-hush-hush, carer_tokens: [hush-hush-hush-hush]} | already in use
          residents: []                                      | given twice
          hub: {timezone: Mars}                              | like Europe/Berlin
          hub: {id: a/b}                                     | not an id
          channels: [{id: a, type: webhok}]                  | did you mean 'webhook'?
          channels: [{id: a, type: webhook}]                 | url: missing
          channels: [{id: a, type: webhook, url: "ftp://hush"}] | like https://HOST/PATH
          channels: [{id: a, type: webhook, url: "http://a", secret: hush}] | whsec_
          channels: [{id: a, type: webhook, url: "http://a", alerts: [fal]}] | did you mean 'fall'?
          channels: [{id: a, type: webhook, url: "http://a", alerts: [pre_impact]}] | 'actuators'
          channels: [{id: a, type: ntfy, url: "https://hush"}] | names no topic
          channels: [{id: a, type: mqtt}]                    | no broker is set
          escalation: [{after: 0s, notify: [family]}]        | unknown value 'family'
          repeat_every: 5                                    | like 30s, 5m or 1h
          repeat_every: 0s                                   | at least 1s
          actuators: [{type: udp, host: 127.0.0.1, port: 9, residents: [anne]}] | did you mean 'ann'?
          rules: {dir: absent}                               | there is no folder
          rules: {parameters: {impact_g: 1.5g}}              | not a number
          ble: {backend: bluze}                              | did you mean 'bluez'?
          """)
  void aMistakeIsRefusedWithItsLineAndARemedyButNoSecret(String line, String remedy) {
    assertThatThrownBy(() -> ConfigFile.parse(RESIDENT + "\n" + line, folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("config:3: ")
        .hasMessageContaining(remedy)
        .hasMessageNotContaining("hush")
        .hasMessageNotContaining("\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {id: a, sensor: {type: network}}                                     | used twice
          {id: b}                                                              | network, mqtt, ble
          {id: b, sensor: {type: ble, address: "aa:bb:cc:dd:ee:ff", codec: uart}} | two residents
          {id: b, sensor: {type: ble, address: "AA:BB", codec: uart}}          | not a Bluetooth address
          {id: b, sensor: {type: network, codec: uart}}                        | unknown key 'codec'
          {id: b, sensor: {type: network}, preset: quite}                      | did you mean 'quiet'?
          """)
  void aMistakeInAResidentIsRefusedOnThatResidentsLine(String resident, String remedy) {
    String first = "{id: a, sensor: {type: ble, address: 'AA:BB:CC:DD:EE:FF', codec: witmotion}}";
    assertThatThrownBy(() -> ConfigFile.parse("residents:\n- " + first + "\n- " + resident, folder))
        .hasMessageStartingWith("config:3: ")
        .hasMessageContaining(remedy);
  }

  @Test
  void aFileThatIsNoConfigIsRefusedByName() throws IOException {
    Path empty = Files.writeString(folder.resolve("empty.yaml"), "");
    Path latin =
        Files.writeString(folder.resolve("latin.yaml"), "a: é", StandardCharsets.ISO_8859_1);
    for (Path file : List.of(empty, latin, folder, folder.resolve("absent.yaml"))) {
      assertThatThrownBy(() -> ConfigFile.load(file))
          .isInstanceOf(BadInputException.class)
          .hasMessageStartingWith(file + ":");
    }
  }
}

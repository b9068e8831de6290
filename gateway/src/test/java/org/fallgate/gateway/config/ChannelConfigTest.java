package org.fallgate.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.channel.mqtt.MqttSettings;
import org.fallgate.gateway.channel.ntfy.NtfySettings;
import org.fallgate.gateway.channel.sia.SiaSettings;
import org.fallgate.gateway.channel.webhook.WebhookSettings;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelConfigTest {
  static final List<ChannelType> TYPES =
      List.of(WebhookSettings.TYPE, NtfySettings.TYPE, MqttSettings.TYPE, SiaSettings.TYPE);
  private static final String RESIDENT = "residents: [{id: room-1, sensor: {type: network}}]\n";
  private static final String BROKER = RESIDENT + "mqtt:\n  url: mqtt://a\n  username: hub\n";

  @TempDir Path folder;

  private void assertRefused(String yaml, int line, String remedy) {
    assertThatThrownBy(() -> ConfigFile.parse(yaml, folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("config:" + line + ": ")
        .hasMessageContaining(remedy)
        .hasMessageNotContaining("hush");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          webhook  | json: {a: "{{titel}}"}                | did you mean 'title'?
          webhook  | json: {a: "{{title.class}}"}          | unknown value
          webhook  | json: {a: "{{#call}}x"}               | not a template
          webhook  | json: {a: "{{#call}}x{{/title}}"}     | not a template
          webhook  | json: {a: "{{title"}                  | never closed
          webhook  | json: {a: "{{}}"}                     | json.a
          webhook  | json: {a: "{{>other}}"}               | cannot include
          webhook  | json: {a: {{title}}}                  | put the template in quotes
          webhook  | json: '{"a": 1}'                      | expected keys and values
          webhook  | json: &self {a: *self}                | nested too deeply
          webhook  | form: {a: {b: c}}                     | expected one value
          webhook  | form: {a: {env: FALLGATE_NOT_SET}}    | is not set
          webhook  | form: {}                              | has no field
          webhook  | headers: {X-Key:hush}                 | no header can have
          webhook  | headers: {Content-Length: 1}          | sets this header itself
          webhook  | headers: {X-A: b, x-a: c}             | given twice
          webhook  | headers: {X-A: "hush\\r\\nX-B: c"}    | several lines
          webhook  | headers: {X-A: "{{title}}"}           | sent as it is
          webhook  | password: hush                        | add 'username'
          webhook  | ca_file: empty.pem                    | holds no certificate
          webhook  | residents: [room1]                    | did you mean 'room-1'?
          webhook  | residents: []                         | names nobody
          webhook  | max_reminders: -1                     | from 0 to 1000
          ntfy     | reply_url: "https://A:443/hush"       | one of their own
          ntfy     | reply_url: "https://hush/"            | names no topic
          ntfy     | reply_token: hush                     | add 'reply_url'
          sia-dc09 | key: hush                             | 32, 48 or 64 hex digits
          sia-dc09 | key: "0123456789ABCDEF"               | 32, 48 or 64 hex digits
          sia-dc09 | key:                                  | missing
          sia-dc09 | prefix: L1                            | 1 to 6 hex digits
          sia-dc09 | link_test_every: 0s                   | at least 1s
          sia-dc09 | alerts: [near_fall]                   | no code for 'near_fall'
          """)
  void aMistakeInAChannelIsRefusedOnItsLine(String type, String setting, String remedy)
      throws IOException {
    Files.writeString(folder.resolve("empty.pem"), "");
    String usual =
        type.equals("sia-dc09") ? "host: a\n  port: 1\n  account: 1234" : "url: https://a/hush\n\n";
    String channel = "channels:\n- id: a\n  type: %s\n  %s\n  %s\n".formatted(type, usual, setting);
    assertRefused(RESIDENT + channel, 8, remedy);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          type: webhook, url: "http://a", token: hush, username: a, password: b | only one login
          type: webhook, url: "http://a", token: a, headers: {Authorization: hush} | only one login
          type: webhook, url: "http://a", username: a, password: &hush          | put it in quotes
          type: webhook, url: "http://a", username: "a:hush", password: b       | colon
          type: webhook, url: "http://a", json: {a: b}, form: {a: b}            | one body
          type: webhook, url: "http://hush@a_b/"                                | their own keys
          type: ntfy, url: "http://a/b", ca_file: c                             | only with TLS
          type: sia-dc09, host: "a:7777", port: 1, account: 1234                | no scheme or port
          type: sia-dc09, host: a, port: 1, account: 12                         | 3 to 16 hex digits
          """)
  void keysThatDoNotGoTogetherAreRefused(String keys, String remedy) {
    assertRefused(RESIDENT + "channels: [{id: a, " + keys + " }]", 2, remedy);
  }

  @ParameterizedTest
  @ValueSource(strings = {"!hush", "*hush", "!hush!hush"})
  void aPasswordThatYamlCannotReadIsRefusedWithAHintAndNotShown(String password) {
    assertRefused(BROKER + "  password: " + password, 5, "put it in quotes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"&hush", "#hush", "!hush hush"})
  void aPasswordThatYamlAteStillLoadsAndIsFound(String password) throws IOException {
    Path file = Files.writeString(folder.resolve("hub.yaml"), BROKER + "  password: " + password);
    assertThat(ConfigFile.load(file).mqtt().username()).isEqualTo("hub");
    assertThat(EatenSecrets.in(file))
        .singleElement()
        .asString()
        .contains("hub.yaml:5: mqtt.password", "in quotes")
        .doesNotContain("hush");
    Files.writeString(file, BROKER + "  password: '" + password + "'");
    assertThat(EatenSecrets.in(file)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"core_mosquitto", "my_host.lan", "10.0.0.1", "[fd00::1]"})
  void aHostIsTakenAsPeopleNameThem(String host) {
    String yaml =
        """
        mqtt: {url: "mqtt://%1$s:1884"}
        channels:
          - {id: a, type: ntfy, url: "http://%1$s/topic"}
          - {id: b, type: sia-dc09, host: "%1$s", port: 1, account: 123}
        """;
    Config.Mqtt broker = ConfigFile.parse(RESIDENT + yaml.formatted(host), folder).mqtt();
    assertThat(List.of(broker.host(), broker.port())).containsExactly(host, 1884);
  }

  @Test
  void everyChannelInTheManualLoadsAndPrintsNoSecret() throws IOException {
    String secret = "AB".repeat(16);
    for (String page : List.of("channels.md", "home-assistant.md")) {
      String text = Files.readString(Path.of(System.getProperty("fallgate.home"), "docs", page));
      List<Config> configs =
          List.of(text.split("```")).stream()
              .filter(block -> block.startsWith("yaml\n") && block.contains("channels:"))
              .map(block -> (block.contains("residents:") ? "" : RESIDENT) + block.substring(5))
              .map(
                  yaml ->
                      ConfigReader.read(
                          ConfigNode.parse(yaml, page, folder, name -> secret), TYPES))
              .toList();
      assertThat(configs).isNotEmpty().asString().doesNotContain(secret, "BOT_TOKEN", "-topic");
    }
  }
}

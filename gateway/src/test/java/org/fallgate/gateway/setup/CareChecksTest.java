package org.fallgate.gateway.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Mosquitto;
import org.fallgate.gateway.Receiver;
import org.fallgate.gateway.channel.sia.StandInCentre;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CareChecksTest {
  private static final String RESIDENTS =
      "residents: [{id: a, sensor: {type: network}}, {id: b, sensor: {type: network}}]\n";
  private static final String MQTT_CHANNEL = "channels: [{id: home, type: mqtt}]\n";

  @TempDir Path folder;

  private Config config(String yaml) {
    return ConfigFile.parse(RESIDENTS + yaml, folder);
  }

  private String examine(String yaml) {
    List<String> lines = new ArrayList<>();
    CareChecks.examine(
        config(yaml), it -> lines.add(it.result() + " " + it.subject() + " " + it.text()));
    return String.join("\n", lines);
  }

  private static String login(Mosquitto broker, String user, String password) {
    return broker.setting().replace("}", ", username: %s, password: %s}".formatted(user, password));
  }

  @Test
  void aLoginThatTheBrokerRefusesFailsWithOrWithoutAnMqttChannel() throws IOException {
    try (Mosquitto broker = Mosquitto.withLogin(folder, "hub", "&right")) {
      assertThat(examine(login(broker, "hub", "wrong") + MQTT_CHANNEL))
          .containsPattern("FAIL channels home: the broker refused the login.*in quotes");
      assertThat(examine(login(broker, "hub", "&right "))).contains("FAIL mqtt the broker refused");
      assertThat(examine(login(broker, "hub", "'&right'") + MQTT_CHANNEL))
          .contains("OK channels home");
    }
  }

  @Test
  void anAccessListThatDeniesDiscoveryOrTheHubsTopicsIsNoticed() throws IOException {
    Path acl = Files.writeString(folder.resolve("acl"), "user hub\ntopic fallgate/#\n");
    try (Mosquitto broker = new Mosquitto(folder, "acl_file " + acl + "\n")) {
      assertThat(examine(login(broker, "hub", "x") + MQTT_CHANNEL))
          .containsPattern("FAIL channels home: .*discovery topics.*homeassistant/#")
          .doesNotContain("fallgate/home/#");
      String undiscovered = MQTT_CHANNEL.replace("}", ", discovery: false}");
      assertThat(examine(login(broker, "hub", "x") + undiscovered)).contains("OK channels home");
      assertThat(examine(login(broker, "other", "x") + undiscovered))
          .containsPattern("FAIL channels home: .*write to fallgate/home/#");
    }
  }

  @Test
  void aCentreGetsOnlyTestsAndItsZonesAreListed() {
    try (StandInCentre centre = new StandInCentre()) {
      assertThat(examine(centre.channel("")))
          .contains("OK zones a is zone 1, b is zone 2")
          .doesNotContain("FAIL");
      assertThat(centre.events()).isEmpty();
      centre.refuseLinkTests();
      assertThat(examine(centre.channel(""))).doesNotContain("FAIL", "key");
      centre.answer("\"NAK\"0000R0L0A0[]");
      assertThat(examine(centre.channel(""))).contains("FAIL channels centre: the centre refused");
      assertThat(centre.events()).containsOnly("RP000");
    }
  }

  @Test
  void anAnswerThatEndsTheCallsForGoodIsWarnedOf() {
    assertThat(examine("arrive_within: never")).containsPattern("WARN answers .*arrive_within");
    assertThat(examine("")).doesNotContain("WARN answers");
  }

  @Test
  void channelsThatGetNoCallAreNobodyToCall() {
    assertThat(
            examine(
                "channels: [{id: a, type: webhook, url: 'http://127.0.0.1:1/', alerts: [not_worn]}]"))
        .contains("FAIL channels none");
  }

  @Test
  void aHeartbeatIsAdvisedAndItsMonitorIsTriedWithoutABeat() throws IOException {
    assertThat(examine("")).containsPattern("WARN heartbeat .*heartbeat.url");
    try (Receiver monitor = new Receiver()) {
      assertThat(examine("heartbeat: {url: '" + monitor.url("/ping") + "'}"))
          .contains("OK heartbeat");
      assertThat(monitor.calls()).isEmpty();
    }
    assertThat(examine("heartbeat: {url: 'http://127.0.0.1:1/'}")).contains("FAIL heartbeat");
  }

  @ParameterizedTest
  @CsvSource({"token: tk_hub", "'username: hub, password: tk_hub'"})
  void aButtonsTokenThatIsTheHubsLoginIsRefused(String login) {
    String channel =
        "channels: [{id: a, type: ntfy, url: 'http://a/b', reply_url: 'http://a/c', reply_token: tk_hub, %s}]";
    assertThatThrownBy(() -> config(channel.formatted(login)))
        .hasMessageContainingAll("reply_token", "every reader")
        .hasMessageNotContaining("tk_hub");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bind: 127.0.0.1                                       | WARN | no phone can reach
          bind: 0.0.0.0, public_url: "http://localhost:8080"    | WARN | no phone can reach
          bind: 127.0.0.1, public_url: "http://10.0.0.5:8080"   | WARN | loopback only
          bind: 0.0.0.0                                         | WARN | only on the home network
          bind: 0.0.0.0, public_url: "http://hub.local:8080"    | WARN | only on the home network
          bind: 127.0.0.1, public_url: "https://10.0.0.5"       | WARN | only on the home network
          bind: 127.0.0.1, public_url: "https://hub.example.org" | OK  | try one
          """)
  void linksThatNoPhoneCanReachAreNoticed(String http, Check.Result result, String text) {
    String yaml =
        "http: {admin_token: %s, %s}\nchannels: [{id: family, type: ntfy, url: 'http://a/b'}]";
    Check check = CareChecks.links(config(yaml.formatted(Hub.ADMIN, http))).orElseThrow();
    assertThat(check.result()).isEqualTo(result);
    assertThat(check.text()).contains("family", text);
  }

  @Test
  void onlyChannelsThatHandOutLinksAreNamed() {
    String yaml =
        """
        channels:
          - {id: replies, type: ntfy, url: "http://a/b", reply_url: "http://a/c"}
          - {id: voice, type: webhook, url: "http://a/", form: {a: "{{message}}"}}
          - {id: sms, type: webhook, url: "http://a/", form: {a: "{{ack_url}}"}}
          - {id: remote, type: webhook, url: "http://a/"}
        """;
    assertThat(CareChecks.links(config(yaml)).orElseThrow().text())
        .contains("of sms, remote point");
  }
}

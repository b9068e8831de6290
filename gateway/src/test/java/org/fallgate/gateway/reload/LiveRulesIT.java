package org.fallgate.gateway.reload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Receiver;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveRulesIT {
  private static final String SITE_RULE =
      """
      @Parameter(unit='s', min=2, max=9999) create variable double quiet_s = 9999;
      @name('quiet') insert into Alert select 'too_quiet' as type
      from Silence(quietS >= quiet_s) output first every 1 hour;
      """;

  @TempDir Path folder;
  private Path rule;
  private Path file;

  @BeforeEach
  void layOut() throws IOException {
    rule = Files.createDirectory(folder.resolve("site")).resolve("site.epl");
    file = folder.resolve("fallgate.yaml");
  }

  private Config save(String parameters, String more) throws IOException {
    String residents = "residents: [{id: a, sensor: {type: network}, parameters: {%s}}]\n";
    Files.writeString(
        file, Hub.HTTP + "rules: {dir: site}\n" + residents.formatted(parameters) + more);
    return ConfigFile.load(file);
  }

  private static JsonNode error(Gateway gateway) {
    return Hub.admin(gateway.port()).json("/api/v1/status").at("/hub/rule_error");
  }

  private static JsonNode inspection(Gateway gateway) {
    return Hub.admin(gateway.port()).json("/api/v1/residents/a/rules");
  }

  @Test
  void aSavedRuleAndThenASavedParameterReachAChannelWithNoRestart() throws IOException {
    try (Receiver receiver = new Receiver();
        Gateway gateway = Gateway.start(save("", receiver.channel()))) {
      gateway.rules().follow(file);
      Files.writeString(rule, SITE_RULE);
      eventually(() -> inspection(gateway).toString(), json -> json.contains("site.epl"));
      save("quiet_s: 2", receiver.channel());

      assertThat(receiver.first("too_quiet").json().path("rule").asText()).isEqualTo("quiet");
      assertThat(Hub.admin(gateway.port()).resident(0).at("/parameters/quiet_s").asInt())
          .isEqualTo(2);
    }
  }

  @Test
  void aBrokenEditLeavesTheLastGoodRulesRunningAcrossARestartUntilItIsUndone() throws IOException {
    Files.writeString(rule, SITE_RULE);
    Config config = save("quiet_s: 500", "");
    JsonNode good;
    try (Gateway gateway = Gateway.start(config)) {
      good = inspection(gateway);
      Files.writeString(rule, "\nselect 'open from Motion");
      JsonNode shown = eventually(() -> error(gateway), JsonNode::isObject);
      assertThat(shown.path("message").asText()).startsWith(rule + ":2: ");
    }

    try (Gateway gateway = Gateway.start(config)) {
      assertThat(error(gateway).path("message").asText()).startsWith(rule + ":2: ");
      assertThat(inspection(gateway).path("parameters")).isEqualTo(good.path("parameters"));
      assertThat(inspection(gateway).path("rules_version")).isEqualTo(good.path("rules_version"));

      Files.writeString(rule, SITE_RULE);
      eventually(() -> error(gateway), JsonNode::isNull);
    }
  }

  @Test
  void whileARuleIsBrokenASavedParameterAppliesOrIsSaidToWait() throws Exception {
    try (Gateway gateway = Gateway.start(save("", ""))) {
      gateway.rules().follow(file);
      Files.writeString(rule, SITE_RULE + "select 'open from Motion");
      save("long_lie_s: 20", "");
      gateway.rules().reload().get();
      assertThat(gateway.rules().setups().values().iterator().next().parameters())
          .isEqualTo(Map.of("long_lie_s", 20.0));
      assertThat(error(gateway).path("message").asText())
          .startsWith(rule + ":4: ")
          .doesNotContain("not in force");

      save("long_lie_s: 25, quiet_s: 500", "");
      gateway.rules().reload().get();
      assertThat(gateway.rules().setups().values().iterator().next().parameters())
          .isEqualTo(Map.of("long_lie_s", 20.0));
      assertThat(error(gateway).path("message").asText())
          .startsWith(rule + ":4: ")
          .contains("The settings saved for a are not in force", "quiet_s");
    }
    try (Gateway gateway = Gateway.start(save("long_lie_s: 40", ""))) {
      assertThat(inspection(gateway).at("/setup/parameters/long_lie_s").asInt()).isEqualTo(40);
    }
  }

  @Test
  void aBadParameterStopsOnlyAGatewayThatNeverHadGoodOnes() throws IOException {
    Config bad = save("long_lie_s: 1", "");
    assertThatThrownBy(() -> Gateway.start(bad))
        .hasMessageStartingWith(file + ":3: parameter long_lie_s");

    Gateway.start(save("long_lie_s: 20", "")).close();
    try (Gateway gateway = Gateway.start(bad)) {
      assertThat(inspection(gateway).at("/setup/parameters/long_lie_s").asInt()).isEqualTo(20);
      assertThat(error(gateway).path("message").asText()).contains("out of range");
    }
  }

  @Test
  void theShippedRulesRunWhenTheLastGoodOnesNoLongerLoad() throws IOException {
    Gateway.start(save("long_lie_s: 20", "")).close();
    Path kept = folder.resolve("data/rules-last-good.json");
    Files.writeString(kept, Files.readString(kept).replace("create variable", "' variable"));

    try (Gateway gateway = Gateway.start(save("long_lie_s: 1", ""))) {
      assertThat(inspection(gateway).at("/setup/parameters")).isEmpty();
      assertThat(error(gateway).isObject()).isTrue();
    }
  }
}

package org.fallgate.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.Test;

class ConfigChangeTest {
  private static final String RESIDENTS = "residents: [{id: a, sensor: {type: network}}]\n";

  private static Config config(String yaml) {
    return ConfigFile.parse(RESIDENTS + yaml, Path.of("."));
  }

  @Test
  void aHubThatOthersCanReachNeverLosesItsTokenWhateverTheFileSaysOfItsAddress() {
    Config running = config("http: {bind: 0.0.0.0, admin_token: " + Hub.ADMIN + "}");
    Config afterFirstEdit = ConfigChange.of(running, config(Hub.HTTP)).applied();

    for (Config now : List.of(running, afterFirstEdit)) {
      assertThatThrownBy(() -> ConfigChange.of(now, config("http: {bind: 127.0.0.1}")))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("http.admin_token", "0.0.0.0");
    }
  }

  @Test
  void topicsKeepTheIdWithWhichTheHubWasStarted() {
    Config saved = config("hub: {id: other}\nmqtt: {url: 'mqtt://127.0.0.1', topic_prefix: a/b}");
    ConfigChange change = ConfigChange.of(config(""), saved);

    assertThat(change.applied().mqtt().baseTopic()).isEqualTo("a/b/home");
    assertThat(change.needRestart()).containsExactly("hub.id");
  }
}

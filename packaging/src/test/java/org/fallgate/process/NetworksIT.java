package org.fallgate.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fallgate.gateway.Mosquitto;
import org.fallgate.gateway.Receiver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only the launcher and a process's own environment can show. */
class NetworksIT {
  @TempDir Path folder;

  @Test
  void withNoLocaleAPasswordKeepsItsLettersAndProxiesAndUnderscoresAreFollowed()
      throws IOException {
    Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 my_broker my_server\n");
    try (Mosquitto broker = Mosquitto.withLogin(folder, "hub", "blåbær");
        Receiver proxy = new Receiver();
        Receiver direct = new Receiver()) {
      broker.takeAll();
      String yaml =
          """
          residents: [{id: room-1, sensor: {type: network}}]
          mqtt: {url: "mqtt://my_broker:%d", username: hub, password: {env: PASSWORD}}
          channels:
            - {id: home, type: mqtt}
            - {id: far, type: webhook, url: "http://far.test/proxied"}
            - {id: near, type: ntfy, url: "%s"}
          """
              .formatted(broker.port(), direct.url("/topic").replace("127.0.0.1", "my_server"));
      Path config = Files.writeString(folder.resolve("hub.yaml"), yaml);
      // Through a shell, since this JVM may itself have no locale to pass the letters in.
      Path password = Files.writeString(folder.resolve("password"), "blåbær");
      ProcessBuilder command =
          new ProcessBuilder("sh", "-c", "PASSWORD=$(cat \"$0\") exec \"$@\"", password.toString());
      command
          .command()
          .addAll(Build.current().command("test-alert", "--config", config.toString()));
      command.environment().keySet().removeIf(name -> name.matches("(?i)LANG.*|LC_.*|.*_proxy"));
      command.environment().put("JAVA_OPTS", "-Djdk.net.hosts.file=" + hosts);
      command.environment().put("http_proxy", proxy.url(""));
      command.environment().put("no_proxy", "my_server");

      byte[] said = command.redirectErrorStream(true).start().getInputStream().readAllBytes();

      assertThat(new String(said, StandardCharsets.UTF_8))
          .contains("home: delivered", "far: delivered", "near: delivered");
      assertThat(proxy.calls()).extracting(Receiver.Call::path).containsExactly("/proxied");
      assertThat(direct.calls()).hasSize(1);
    }
  }
}

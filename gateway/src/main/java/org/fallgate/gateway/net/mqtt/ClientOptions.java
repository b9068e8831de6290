package org.fallgate.gateway.net.mqtt;

import io.vertx.core.net.PemTrustOptions;
import io.vertx.mqtt.MqttClientOptions;
import java.util.List;
import org.fallgate.gateway.config.Certificates;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.net.Trust;

/** The limits, login and TLS of a connection to the broker. */
final class ClientOptions {
  static final int TIMEOUT_SECONDS = 10;

  private ClientOptions() {}

  static MqttClientOptions of(Config.Mqtt broker, String clientId, int maxMessageBytes) {
    MqttClientOptions options = new MqttClientOptions();
    options.setClientId(clientId).setKeepAliveInterval(15);
    options.setMaxMessageSize(maxMessageBytes).setAckTimeout(TIMEOUT_SECONDS);
    // Discovery and state for a whole ward are sent in one burst.
    options.setMaxInflightQueue(4096).setConnectTimeout(TIMEOUT_SECONDS * 1000);
    // A redirect would carry the password to a server that the config does not name.
    options.setAutoServerRedirect(false).setTopicAliasMaximum(0);
    if (broker.username() != null) {
      options.setUsername(broker.username());
    }
    if (broker.password() != null) {
      // Vert.x sends it in Java's default charset, which the launcher sets to UTF-8.
      options.setPassword(broker.password().reveal());
    }
    if (broker.tls()) {
      options.setSslEngineOptions(new NamedPeer(broker.host()));
      trust(broker, options.setSsl(true));
    }
    return options;
  }

  private static void trust(Config.Mqtt broker, MqttClientOptions options) {
    if (!Trust.javaChecksName(broker.host())) {
      Trust trust =
          new Trust(
              broker.caFile() == null ? List.of() : Certificates.in(broker.caFile()),
              broker.host());
      options.setHostnameVerificationAlgorithm("").setTrustOptions(trust.options());
      return;
    }
    options.setHostnameVerificationAlgorithm("HTTPS");
    if (broker.caFile() != null) {
      options.setTrustOptions(new PemTrustOptions().addCertPath(broker.caFile().toString()));
    }
  }
}

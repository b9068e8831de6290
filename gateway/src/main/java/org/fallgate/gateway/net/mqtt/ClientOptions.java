package org.fallgate.gateway.net.mqtt;

import io.vertx.core.net.PemTrustOptions;
import io.vertx.mqtt.MqttClientOptions;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.fallgate.gateway.config.Certificates;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.net.Trust;
import org.slf4j.LoggerFactory;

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
      options.setPassword(inDefaultCharset(broker.password().reveal()));
    }
    if (broker.tls()) {
      options.setSslEngineOptions(new NamedPeer(broker.host()));
      trust(broker, options.setSsl(true));
    }
    return options;
  }

  /** Vert.x encodes a password in Java's default charset, which the launcher sets to UTF-8. */
  private static String inDefaultCharset(String password) {
    byte[] wanted = password.getBytes(StandardCharsets.UTF_8);
    String given = new String(wanted, Charset.defaultCharset());
    if (!Arrays.equals(given.getBytes(Charset.defaultCharset()), wanted)) {
      LoggerFactory.getLogger(BrokerLink.class)
          .warn("mqtt.password cannot be sent as UTF-8; start Java with -Dfile.encoding=UTF-8");
    }
    return given;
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

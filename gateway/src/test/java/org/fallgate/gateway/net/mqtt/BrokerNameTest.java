package org.fallgate.gateway.net.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.dns.AddressResolverOptions;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.Mosquitto;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Vert.x keeps what it knew of names at its start. Here that is a name server which has since gone
 * silent, and an old address; only the system's resolver knows where the broker is now.
 */
class BrokerNameTest {
  @TempDir Path folder;

  private String problemWithCertificateFor(String subject) throws Exception {
    String openssl =
        Needs.program("openssl")
            + " req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1"
            + " -keyout key.pem -out cert.pem -subj /CN=broker -addext subjectAltName="
            + subject;
    assertThat(new ProcessBuilder(openssl.split(" ")).directory(folder.toFile()).start().waitFor())
        .isZero();
    String tls = "certfile %1$s/cert.pem\nkeyfile %1$s/key.pem\n".formatted(folder);
    try (DatagramSocket oldNameServer = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        Mosquitto broker = new Mosquitto(folder, tls)) {
      AddressResolverOptions atStart =
          new AddressResolverOptions()
              .addServer("127.0.0.1:" + oldNameServer.getLocalPort())
              .setHostsValue(Buffer.buffer("127.0.0.2 localhost\n"));
      Vertx vertx = Vertx.vertx(EventLoop.options().setAddressResolverOptions(atStart));
      String yaml =
          """
          mqtt: {url: 'mqtts://localhost:%d', ca_file: cert.pem}
          residents: [{id: a, sensor: {type: network}}]
          """;
      Config.Mqtt settings = ConfigFile.parse(yaml.formatted(broker.port()), folder).mqtt();
      try {
        BrokerLink link = new BrokerLink(vertx.getOrCreateContext(), settings, "hub", 1024);
        link.start(new BrokerLink.Listener() {}).await();
        return link.problem();
      } finally {
        vertx.close().await();
      }
    }
  }

  @Test
  void aTlsBrokerIsLookedUpThroughTheSystemsResolver() throws Exception {
    assertThat(problemWithCertificateFor("DNS:localhost")).isNull();
  }

  @Test
  void theCertificateMustBeForTheNameAndNotMerelyForTheAddressThatItLedTo() throws Exception {
    assertThat(problemWithCertificateFor("DNS:other.test,IP:127.0.0.1")).contains("localhost");
  }
}

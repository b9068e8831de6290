package org.fallgate.gateway.delivery;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Optional;
import org.fallgate.gateway.config.Secret;

/** Tries whether a server takes a connection. It never names the host, which may be a secret. */
final class TcpProbe {
  private static final int CONNECT_MS = 5000;

  private TcpProbe() {}

  static Optional<String> problem(Secret webUrl) {
    URI url = URI.create(webUrl.reveal());
    int usual = url.getScheme().equals("https") ? 443 : 80;
    return problem(url.getHost(), url.getPort() > 0 ? url.getPort() : usual);
  }

  static Optional<String> problem(String host, int port) {
    try (Socket socket = new Socket()) {
      socket.connect(new InetSocketAddress(host, port), CONNECT_MS);
      return Optional.empty();
    } catch (UnknownHostException e) {
      return Optional.of("its host is not known; check the url and the network");
    } catch (IOException e) {
      return Optional.of("nothing answers; check the url, the network, and that it is running");
    }
  }
}

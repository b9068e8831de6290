package org.fallgate.gateway.web;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.Comparator;
import org.fallgate.gateway.config.Config;

/** The address that goes into links: the configured one, or the best guess. */
public final class PublicUrl {
  private PublicUrl() {}

  public static String of(Config.Http http, int port) {
    if (http.publicUrl() != null) {
      return http.publicUrl();
    }
    InetAddress address = http.bind().isAnyLocalAddress() ? onHomeNetwork() : http.bind();
    String host = address.getHostAddress();
    return (http.tls() == null ? "http://" : "https://")
        + (address instanceof Inet6Address ? "[" + host + "]" : host)
        + ":"
        + port;
  }

  /** Real interfaces are numbered before those of containers and tunnels. */
  private static InetAddress onHomeNetwork() {
    try {
      return NetworkInterface.networkInterfaces()
          .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
          .flatMap(NetworkInterface::inetAddresses)
          .filter(InetAddress::isSiteLocalAddress)
          .findFirst()
          .orElse(InetAddress.getLoopbackAddress());
    } catch (SocketException e) {
      return InetAddress.getLoopbackAddress();
    }
  }
}

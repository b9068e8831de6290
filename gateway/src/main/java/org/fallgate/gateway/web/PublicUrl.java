package org.fallgate.gateway.web;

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
    return http.urlAt(http.bind().isAnyLocalAddress() ? onHomeNetwork() : http.bind(), port);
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

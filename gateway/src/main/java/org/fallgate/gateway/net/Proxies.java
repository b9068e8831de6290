package org.fallgate.gateway.net;

import io.netty.util.NetUtil;
import io.vertx.core.net.ProxyOptions;
import io.vertx.core.net.ProxyType;
import java.math.BigInteger;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.fallgate.gateway.config.Endpoint;

/**
 * Chooses the proxy for a web address, from {@code https_proxy}, {@code http_proxy} and {@code
 * no_proxy}, or else from Java's own properties. This machine is always reached directly.
 */
public final class Proxies {
  private static final Map<String, ProxyType> TYPES =
      Map.of("http", ProxyType.HTTP, "socks5", ProxyType.SOCKS5, "socks5h", ProxyType.SOCKS5);

  private final Map<String, String> environment;

  public Proxies(Map<String, String> environment) {
    this.environment = environment;
  }

  /** The variables that are set and cannot be used, each with the remedy. They are ignored. */
  public List<String> problems() {
    return Stream.of("https_proxy", "http_proxy")
        .filter(name -> variable(name).filter(value -> parse(value).isEmpty()).isPresent())
        .map(name -> name + " is not usable, and is ignored; write it like http://HOST:3128")
        .toList();
  }

  Optional<ProxyOptions> to(Endpoint url) {
    if (url.loopback()
        || Arrays.stream(variable("no_proxy").orElse("").split("[,\\s]+"))
            .anyMatch(entry -> exempts(entry.toLowerCase(Locale.ROOT), url))) {
      return Optional.empty();
    }
    return variable(url.scheme() + "_proxy").flatMap(Proxies::parse).or(() -> javas(url));
  }

  private Optional<String> variable(String name) {
    return Stream.of(name, name.toUpperCase(Locale.ROOT))
        .map(spelling -> environment.getOrDefault(spelling, "").strip())
        .filter(value -> !value.isEmpty())
        .findFirst();
  }

  private static Optional<ProxyOptions> parse(String value) {
    return Endpoint.parse(value.contains("://") ? value : "http://" + value)
        .filter(url -> TYPES.containsKey(url.scheme()))
        .map(
            url -> {
              ProxyOptions proxy = new ProxyOptions().setType(TYPES.get(url.scheme()));
              boolean socks = proxy.getType() == ProxyType.SOCKS5;
              proxy.setHost(url.host()).setPort(socks && url.givenPort() < 0 ? 1080 : url.port());
              if (url.userInfo() != null) {
                String[] login = url.userInfo().split(":", 2);
                proxy.setUsername(decoded(login[0]));
                proxy.setPassword(login.length > 1 ? decoded(login[1]) : "");
              }
              return proxy;
            });
  }

  private static String decoded(String part) {
    return URLDecoder.decode(part.replace("+", "%2B"), StandardCharsets.UTF_8);
  }

  /** An entry is '*', a domain with all below it, or an address or range; a port may follow. */
  private static boolean exempts(String entry, Endpoint url) {
    String host = url.host().toLowerCase(Locale.ROOT).replaceAll("^\\[|]$|\\.$", "");
    String port = ":" + url.port();
    boolean namesPort = entry.endsWith(port) && !NetUtil.isValidIpV6Address(entry);
    String name = namesPort ? entry.substring(0, entry.length() - port.length()) : entry;
    byte[] address = NetUtil.createByteArrayFromIpAddressString(host);
    String domain = name.replaceAll("^\\*?\\.|\\.$", "");
    return entry.equals("*")
        || (address == null
            ? !domain.isEmpty() && ("." + host).endsWith("." + domain)
            : inRange(address, name));
  }

  private static boolean inRange(byte[] address, String range) {
    String[] parts = range.split("/(?=\\d{1,3}$)");
    byte[] network = NetUtil.createByteArrayFromIpAddressString(parts[0]);
    int freeBits = parts.length == 1 ? 0 : address.length * 8 - Integer.parseInt(parts[1]);
    return network != null
        && network.length == address.length
        && new BigInteger(1, address).xor(new BigInteger(1, network)).bitLength() <= freeBits;
  }

  /** As set by {@code -Dhttps.proxyHost} and the like. */
  private static Optional<ProxyOptions> javas(Endpoint url) {
    return Stream.ofNullable(ProxySelector.getDefault())
        .flatMap(selector -> selector.select(URI.create(url.origin())).stream())
        .filter(proxy -> proxy.type() == Proxy.Type.HTTP)
        .map(proxy -> (InetSocketAddress) proxy.address())
        .map(at -> new ProxyOptions().setHost(at.getHostString()).setPort(at.getPort()))
        .findFirst();
  }
}

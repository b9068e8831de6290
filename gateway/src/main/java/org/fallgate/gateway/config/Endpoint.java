package org.fallgate.gateway.config;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a URL. {@link URI} alone finds no host in a name with an underscore, which
 * containers and home routers hand out.
 *
 * @param host an IPv6 address keeps its brackets
 * @param givenPort -1 if the URL names none
 * @param target the path and query, as they go in a request
 * @param userInfo still percent-encoded
 */
public record Endpoint(
    String scheme, String host, int givenPort, String target, @Nullable String userInfo) {
  private static final Pattern AUTHORITY =
      Pattern.compile("(?:(.*)@)?(\\w[\\w-]*(?:\\.\\w[\\w-]*)*\\.?|\\[.+])(?::(\\d{0,5}))?");

  public static Optional<Endpoint> parse(String url) {
    try {
      URI uri = new URI(new URI(url).toASCIIString());
      Matcher parts = AUTHORITY.matcher(String.valueOf(uri.getRawAuthority()));
      if (uri.getScheme() == null || uri.getRawAuthority() == null || !parts.matches()) {
        return Optional.empty();
      }
      String digits = parts.group(3);
      int port = digits == null || digits.isEmpty() ? -1 : Integer.parseInt(digits);
      String target =
          (uri.getRawPath().isEmpty() ? "/" : uri.getRawPath())
              + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
      return port > 65_535
          ? Optional.empty()
          : Optional.of(
              new Endpoint(uri.getScheme(), parts.group(2), port, target, parts.group(1)));
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  /** For a URL that has been checked. */
  public static Endpoint of(Secret url) {
    return parse(url.reveal()).orElseThrow(() -> new IllegalArgumentException("not a URL"));
  }

  public boolean https() {
    return scheme.equals("https");
  }

  /** The port of a web address. */
  public int port() {
    return givenPort > 0 ? givenPort : https() ? 443 : 80;
  }

  /** The scheme, host and port, which two addresses on one server share. */
  public String origin() {
    return scheme + "://" + host.toLowerCase(Locale.ROOT) + ":" + port();
  }

  /** Whether the host can only be this machine. No name is looked up. */
  public boolean loopback() {
    return host.matches("(?i)(.+\\.)?localhost\\.?|127(\\.\\d+){3}|0\\.0\\.0\\.0|\\[[0:]+:0*1?]");
  }

  /** Many services keep a key in the address. */
  @Override
  public String toString() {
    return "(address)";
  }
}

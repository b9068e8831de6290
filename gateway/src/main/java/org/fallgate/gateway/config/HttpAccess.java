package org.fallgate.gateway.config;

import java.nio.charset.StandardCharsets;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a channel logs in to its web server, and whom it trusts to vouch for that server.
 *
 * @param basic the {@code Authorization} header that holds a user name and password
 * @param authorities those of {@code ca_file}; empty for Java's trust store
 */
public record HttpAccess(@Nullable Secret basic, List<X509Certificate> authorities) {
  public static final HttpAccess NONE = new HttpAccess(null, List.of());

  public static HttpAccess read(ConfigNode channel, Secret url) {
    ConfigNode caFile = channel.get("ca_file");
    if (caFile.given() && !url.reveal().startsWith("https:")) {
      throw caFile.refused("is used only with TLS; start the url with https://");
    }
    return new HttpAccess(basic(channel), caFile.or(List.of(), HttpAccess::certificates));
  }

  /** The value of the {@code Authorization} header, given the channel's bearer token. */
  public @Nullable Secret authorization(@Nullable Secret token) {
    return token == null ? basic : new Secret("Bearer " + token.reveal());
  }

  private static @Nullable Secret basic(ConfigNode channel) {
    ConfigNode username = channel.get("username");
    if (!username.written()) {
      if (channel.get("password").written()) {
        throw channel.get("password").refused("needs a user; add 'username'");
      }
      return null;
    }
    if (channel.get("token").given()) {
      throw username.refused("only one login can be sent; remove this or 'token'");
    }
    String user = username.secret().reveal();
    if (user.contains(":")) {
      throw username.refused("cannot hold a colon; give the password in 'password'");
    }
    String pair = user + ":" + channel.get("password").secret().reveal();
    return new Secret(
        "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(StandardCharsets.UTF_8)));
  }

  private static List<X509Certificate> certificates(ConfigNode setting) {
    List<X509Certificate> found = Certificates.in(setting.file());
    if (found.isEmpty()) {
      throw setting.refused("holds no certificate; name a PEM file with 'BEGIN CERTIFICATE' in it");
    }
    return found;
  }
}

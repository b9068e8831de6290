package org.fallgate.gateway.config;

import java.nio.charset.StandardCharsets;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a channel logs in to its web server, and whom it trusts to vouch for that server.
 *
 * @param basic the {@code Authorization} header that holds a user name and password
 * @param authorities those of {@code ca_file}; empty for Java's trust store
 */
public record HttpAccess(@Nullable Secret basic, List<X509Certificate> authorities) {
  public static final HttpAccess NONE = new HttpAccess(null, List.of());

  /** The keys of every channel that sends by HTTP. */
  public static final Section KEYS = Section.ofChannel();

  /** Sent as a bearer token. */
  public static final Key<Optional<Secret>> TOKEN = KEYS.optional("token", ConfigNode::token);

  /** For basic authentication. */
  public static final Key<Optional<Secret>> USERNAME =
      KEYS.optionalNotBlank("username", ConfigNode::secret);

  /** Needs a user name. */
  public static final Key<Optional<Secret>> PASSWORD =
      KEYS.optionalNotBlank("password", ConfigNode::secret);

  /** The PEM certificate of a private authority. */
  private static final Key<List<X509Certificate>> CA_FILE =
      KEYS.withDefault("ca_file", HttpAccess::certificates, List.of());

  public static HttpAccess read(ConfigNode channel, Secret url) {
    ConfigNode caFile = channel.get(CA_FILE);
    if (caFile.given() && !url.reveal().startsWith("https:")) {
      throw caFile.refused("is used only with TLS; start the url with https://");
    }
    return new HttpAccess(basic(channel), channel.read(CA_FILE));
  }

  /** The value of the {@code Authorization} header, given the channel's bearer token. */
  public @Nullable Secret authorization(@Nullable Secret token) {
    return token == null ? basic : new Secret("Bearer " + token.reveal());
  }

  private static @Nullable Secret basic(ConfigNode channel) {
    ConfigNode username = channel.get(USERNAME);
    if (!username.written()) {
      if (channel.get(PASSWORD).written()) {
        throw channel.get(PASSWORD).refused("needs a user; add 'username'");
      }
      return null;
    }
    if (channel.get(TOKEN).given()) {
      throw username.refused("only one login can be sent; remove this or 'token'");
    }
    String user = channel.read(USERNAME).orElseThrow().reveal();
    if (user.contains(":")) {
      throw username.refused("cannot hold a colon; give the password in 'password'");
    }
    String pair = user + ":" + channel.get(PASSWORD).secret().reveal();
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

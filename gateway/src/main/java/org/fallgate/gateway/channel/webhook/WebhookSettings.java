package org.fallgate.gateway.channel.webhook;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.ChannelFactory;
import org.fallgate.gateway.channel.Diagnosis;
import org.fallgate.gateway.channel.Transports;
import org.fallgate.gateway.config.Addresses;
import org.fallgate.gateway.config.ChannelType;
import org.fallgate.gateway.config.ConfigNode;
import org.fallgate.gateway.config.HttpAccess;
import org.fallgate.gateway.config.Key;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.config.Section;
import org.fallgate.gateway.net.WebRequest;
import org.jspecify.annotations.Nullable;

/**
 * A webhook's keys, and their values.
 *
 * @param body null for the standard JSON body
 */
public record WebhookSettings(
    Secret url,
    @Nullable Secret secret,
    @Nullable Secret token,
    HttpAccess access,
    Map<String, Secret> headers,
    @Nullable Body body)
    implements ChannelFactory {
  private static final Section KEYS = Section.ofChannel();
  public static final ChannelType TYPE = new ChannelType("webhook", KEYS, WebhookSettings::read);

  /** Gets a POST. */
  private static final Key<Secret> URL = KEYS.required("url", Addresses::webUrl);

  /** Signs the request: "whsec_" and a key in base64. */
  private static final Key<Optional<Secret>> SECRET =
      KEYS.optional("secret", WebhookSettings::signingSecret);

  static {
    KEYS.include(HttpAccess.KEYS);
  }

  /** Further headers, by name. */
  private static final Key<Map<String, Secret>> HEADERS =
      KEYS.withDefault("headers", WebhookSettings::headers, Map.of());

  /** Lays out a JSON body of the site's own. */
  private static final Key<Optional<Body>> JSON = KEYS.optionalNotBlank("json", Body::json);

  /** Lays out a URL-encoded body. */
  private static final Key<Optional<Body>> FORM = KEYS.optionalNotBlank("form", Body::form);

  private static final String OWN_HEADERS =
      "host|connection|content-length|transfer-encoding|upgrade|expect"
          + "|webhook-(id|timestamp|signature)";

  /** A program that was written for falls is not to be surprised by these. */
  private static final Set<String> SPARED =
      Set.of(AlertTypes.ACKNOWLEDGED, AlertTypes.ARRIVED, AlertTypes.RESOLVED);

  private static WebhookSettings read(ConfigNode channel) {
    Secret url = channel.read(URL);
    if (channel.get(HttpAccess.TOKEN).given() || channel.get(HttpAccess.USERNAME).given()) {
      channel
          .get(HEADERS)
          .entries()
          .forEach(
              (name, value) -> {
                if (name.equalsIgnoreCase("authorization")) {
                  throw value.refused(
                      "only one login can be sent; remove this, or 'token' or 'username'");
                }
              });
    }
    if (channel.get(JSON).written() && channel.get(FORM).written()) {
      throw channel.get(FORM).refused("a request has one body; remove this or 'json'");
    }
    return new WebhookSettings(
        url,
        channel.read(SECRET).orElse(null),
        channel.read(HttpAccess.TOKEN).orElse(null),
        HttpAccess.read(channel, url),
        channel.read(HEADERS),
        channel.read(JSON).or(() -> channel.read(FORM)).orElse(null));
  }

  private static Map<String, Secret> headers(ConfigNode setting) {
    Map<String, Secret> headers = new HashMap<>();
    for (Map.Entry<String, ConfigNode> header : setting.entries().entrySet()) {
      String name = header.getKey().toLowerCase(Locale.ROOT);
      ConfigNode value = header.getValue();
      if (!name.matches("[\\w!#$%&'*+.^`|~-]+")) {
        // What follows a colon with no space is the value, and may be a secret.
        throw setting.refused(
            "holds a name that no header can have; write them like {X-Key: value}");
      } else if (name.matches(OWN_HEADERS)) {
        throw value.refused("the hub sets this header itself; remove it");
      } else if (headers.keySet().stream().anyMatch(name::equalsIgnoreCase)) {
        throw value.refused("given twice; remove one");
      } else if (value.token().reveal().contains("{{")) {
        throw value.refused("a header is sent as it is; use templates in 'json' or 'form'");
      }
      headers.put(header.getKey(), value.token());
    }
    return Map.copyOf(headers);
  }

  private static Secret signingSecret(ConfigNode setting) {
    Secret secret = setting.secret();
    String remedy = "not a signing secret; use whsec_ and the output of 'openssl rand -base64 32'";
    try {
      if (secret.reveal().startsWith(WebhookChannel.SECRET_PREFIX)
          && WebhookChannel.key(secret).length >= 24) {
        return secret;
      }
    } catch (IllegalArgumentException e) {
      throw setting.refused(remedy);
    }
    throw setting.refused(remedy);
  }

  WebRequest request() {
    return new WebRequest(url, access, token);
  }

  @Override
  public Channel open(Transports transports) {
    return new WebhookChannel(transports.http(), this, transports.config().hub().id());
  }

  @Override
  public List<Diagnosis> probe(Transports transports) {
    return Diagnosis.of(transports.http().reach(request())).stream().toList();
  }

  @Override
  public boolean spares(String messageType) {
    return SPARED.contains(messageType);
  }

  @Override
  public boolean handsOutLinks() {
    return body == null || Stream.of("ack_url", "arrived_url", "out_url").anyMatch(body::uses);
  }
}

package org.fallgate.gateway.channel.ntfy;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.ChannelFactory;
import org.fallgate.gateway.channel.Diagnosis;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.channel.Transports;
import org.fallgate.gateway.config.Addresses;
import org.fallgate.gateway.config.ChannelType;
import org.fallgate.gateway.config.ConfigNode;
import org.fallgate.gateway.config.Endpoint;
import org.fallgate.gateway.config.HttpAccess;
import org.fallgate.gateway.config.Key;
import org.fallgate.gateway.config.Keys;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.config.Section;
import org.fallgate.gateway.net.WebRequest;
import org.jspecify.annotations.Nullable;

/** An ntfy channel's keys, and their values. Its {@code url} is split into server and topic. */
public record NtfySettings(
    Secret server,
    Secret topic,
    @Nullable Secret token,
    HttpAccess access,
    @Nullable Secret replyUrl,
    @Nullable Secret replyToken,
    int noticesPerDay)
    implements ChannelFactory {
  private static final Section KEYS = Section.ofChannel();
  public static final ChannelType TYPE = new ChannelType("ntfy", KEYS, NtfySettings::read);

  /** Ends in the topic that phones subscribe to. */
  private static final Key<Secret> URL = KEYS.required("url", NtfySettings::topicUrl);

  static {
    KEYS.include(HttpAccess.KEYS);
  }

  /** The topic that the buttons post to, and that the hub listens to. */
  private static final Key<Optional<Secret>> REPLY_URL =
      KEYS.optional("reply_url", NtfySettings::replyUrl);

  /** What the buttons log in with. Every reader of the messages can see it. */
  private static final Key<Optional<Secret>> REPLY_TOKEN =
      KEYS.optional("reply_token", NtfySettings::replyToken);

  /** Limits the messages that are not about a fall. */
  private static final Key<Integer> NOTICES_PER_DAY =
      KEYS.withDefault(
          "notices_per_day", it -> it.integer(2, 100_000), Allowance.USUAL_NOTICES_PER_DAY);

  private static NtfySettings read(ConfigNode channel) {
    Secret url = channel.read(URL);
    int topicAt = url.reveal().lastIndexOf('/') + 1;
    if (channel.get(REPLY_TOKEN).given() && !channel.get(REPLY_URL).given()) {
      throw channel.get(REPLY_TOKEN).refused("is used only for replies; add 'reply_url'");
    }
    return new NtfySettings(
        new Secret(url.reveal().substring(0, topicAt)),
        new Secret(url.reveal().substring(topicAt)),
        channel.read(HttpAccess.TOKEN).orElse(null),
        HttpAccess.read(channel, url),
        channel.read(REPLY_URL).orElse(null),
        channel.read(REPLY_TOKEN).orElse(null),
        channel.read(NOTICES_PER_DAY));
  }

  private static Secret topicUrl(ConfigNode setting) {
    Secret url = Addresses.webUrl(setting);
    if (!url.reveal().matches("https?://[^?#]+/[-_A-Za-z0-9]{1,64}")) {
      throw setting.refused("names no topic; write it like https://ntfy.sh/your-topic");
    }
    return url;
  }

  private static Secret replyUrl(ConfigNode setting) {
    Endpoint replies = Endpoint.of(topicUrl(setting));
    for (ConfigNode other : setting.root().get(Keys.CHANNELS).items()) {
      if (other.get(Keys.CHANNEL_TYPE).verbatim().equals(TYPE.word())) {
        Endpoint alerts = Endpoint.of(other.read(URL));
        if (alerts.origin().equals(replies.origin()) && alerts.target().equals(replies.target())) {
          throw setting.refused("phones get alerts on this topic; give replies one of their own");
        }
      }
    }
    return setting.secret();
  }

  private static Secret replyToken(ConfigNode setting) {
    ConfigNode root = setting.root();
    Secret token = setting.token();
    Stream<ConfigNode> logins =
        root.get(Keys.CHANNELS).items().stream()
            .flatMap(
                other -> Stream.of(other.get(HttpAccess.TOKEN), other.get(HttpAccess.PASSWORD)));
    if (Stream.concat(logins, Stream.of(root.get(Keys.HTTP).get(Keys.ADMIN_TOKEN)))
        .anyMatch(login -> login.given() && login.secret().equals(token))) {
      throw setting.refused(
          "is also a login of the hub, and every reader of the alerts would get it; make the buttons an ntfy user of their own, who may only write to the reply topic");
    }
    return token;
  }

  WebRequest request(String path) {
    return new WebRequest(new Secret(server.reveal() + path), access, token);
  }

  @Override
  public Channel open(Transports transports) {
    return new NtfyChannel(this, transports);
  }

  @Override
  public List<Diagnosis> probe(Transports transports) {
    Optional<Diagnosis> unreached = Diagnosis.of(transports.http().reach(request("")));
    if (unreached.isPresent()) {
      return List.of(unreached.get());
    }
    if (access.authorization(token) != null
        && refusesLogin(transports.http().send(request("v1/account")))) {
      return List.of(
          Diagnosis.failed("the server refused the login; check 'token', or the user's password"));
    }
    return replyUrl == null ? List.of() : new NtfyReplies(this, replyUrl, transports).probe();
  }

  private static boolean refusesLogin(CompletableFuture<Void> asked) {
    return asked.handle((done, it) -> it != null && SendException.of(it).status() == 401).join();
  }

  /** A phone is not woken for a stumble. */
  @Override
  public boolean spares(String messageType) {
    return messageType.equals(AlertTypes.NEAR_FALL);
  }

  @Override
  public boolean handsOutLinks() {
    return replyUrl == null;
  }

  @Override
  public Optional<Allowance> allowance() {
    return Optional.of(new Allowance(server, noticesPerDay));
  }
}

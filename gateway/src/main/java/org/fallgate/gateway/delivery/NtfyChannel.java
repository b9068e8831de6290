package org.fallgate.gateway.delivery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Addresses;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.ConfigNode;
import org.fallgate.gateway.config.Endpoint;
import org.fallgate.gateway.config.HttpAccess;
import org.fallgate.gateway.config.NtfyOptions;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.net.WebRequest;
import org.fallgate.gateway.situation.Urgency;
import org.jspecify.annotations.Nullable;

/** Pushes to phones through ntfy, in its JSON form, so that no name has to fit in a header. */
final class NtfyChannel implements ActiveChannel {
  /** ntfy turns a message of over 4,096 bytes into an attachment. */
  private static final int MAX_BYTES = 3000;

  private final HttpSender http;
  private final Config.Ntfy target;
  private final @Nullable NtfyReplies replies;

  private NtfyChannel(Config.Ntfy target, ChannelType.Transports transports) {
    this.target = target;
    http = transports.http();
    Secret replyUrl = target.options().replyUrl();
    replies = replyUrl == null ? null : new NtfyReplies(target, replyUrl, transports);
  }

  @Override
  public CompletableFuture<Void> send(Message message) {
    ObjectNode body = Json.object().put("topic", target.topic().reveal());
    body.put("title", message.title()).put("message", shortened(message.text()));
    body.put(
        "priority",
        switch (message.urgency()) {
          case LOW -> 2;
          case NORMAL -> 3;
          case HIGH, CRITICAL -> 5;
        });
    if (message.travelsAsCall()) {
      body.putArray("tags").add(message.urgency() == Urgency.CRITICAL ? "sos" : "rotating_light");
    }
    addButton(body, "I'm coming", message.ackUrl(), message.ackReply());
    addButton(body, "I'm here", message.arrivedUrl(), message.arrivedReply());
    return http.send(request(target, "").post(HttpSender.JSON, Json.write(body)));
  }

  private static WebRequest request(Config.Ntfy target, String path) {
    Secret url = new Secret(target.server().reveal() + path);
    return new WebRequest(url, target.options().access(), target.token());
  }

  private static String shortened(String text) {
    CharBuffer fitted = CharBuffer.wrap(text);
    StandardCharsets.UTF_8
        .newEncoder()
        .onMalformedInput(CodingErrorAction.REPLACE)
        .encode(fitted, ByteBuffer.allocate(MAX_BYTES), true);
    return text.substring(0, fitted.position());
  }

  private void addButton(
      ObjectNode body, String label, @Nullable String link, @Nullable String reply) {
    Secret replyUrl = target.options().replyUrl();
    Secret replyToken = target.options().replyToken();
    ObjectNode button = Json.object().put("action", "http").put("label", label);
    if (replyUrl != null && reply != null) {
      button.put("url", replyUrl.reveal()).put("body", reply);
      if (replyToken != null) {
        button.putObject("headers").put("Authorization", "Bearer " + replyToken.reveal());
      }
    } else if (link != null) {
      button.put("url", link);
    } else {
      return;
    }
    body.withArrayProperty("actions").add(button.put("method", "POST").put("clear", true));
  }

  @Override
  public @Nullable String problem() {
    return replies == null ? null : replies.problem();
  }

  /** Calls go out whether or not replies come in. */
  @Override
  public boolean down() {
    return false;
  }

  @Override
  public void start(CareCommands commands) {
    if (replies != null) {
      replies.start(text -> commands.reply(text, "ntfy"));
    }
  }

  @Override
  public void stop() {
    if (replies != null) {
      replies.stop();
    }
  }

  static final class Type implements ChannelType<Config.Ntfy> {
    @Override
    public String word() {
      return "ntfy";
    }

    @Override
    public List<String> keys() {
      return List.of(
          "url",
          "token",
          "username",
          "password",
          "ca_file",
          "reply_url",
          "reply_token",
          "notices_per_day");
    }

    @Override
    public Class<Config.Ntfy> settings() {
      return Config.Ntfy.class;
    }

    @Override
    public Config.Ntfy read(ConfigNode channel, ConfigNode root) {
      Secret url = topicUrl(channel.get("url"));
      int topicAt = url.reveal().lastIndexOf('/') + 1;
      Secret token = channel.get("token").optional(ConfigNode::token);
      Secret replyUrl = channel.get("reply_url").optional(it -> replyUrl(it, root));
      return new Config.Ntfy(
          new Secret(url.reveal().substring(0, topicAt)),
          new Secret(url.reveal().substring(topicAt)),
          token,
          channel
              .get("notices_per_day")
              .or(Config.Ntfy.NOTICES_PER_DAY, it -> it.integer(2, 100_000)),
          new NtfyOptions(
              HttpAccess.read(channel, url),
              replyUrl,
              channel.get("reply_token").optional(it -> replyToken(it, replyUrl, root))));
    }

    private static Secret topicUrl(ConfigNode setting) {
      Secret url = Addresses.webUrl(setting);
      if (!url.reveal().matches("https?://[^?#]+/[-_A-Za-z0-9]{1,64}")) {
        throw setting.refused("names no topic; write it like https://ntfy.sh/your-topic");
      }
      return url;
    }

    private Secret replyUrl(ConfigNode setting, ConfigNode root) {
      Endpoint replies = Endpoint.of(topicUrl(setting));
      for (ConfigNode other : root.get("channels").items()) {
        if (other.get("type").verbatim().equals(word())) {
          Endpoint alerts = Endpoint.of(topicUrl(other.get("url")));
          if (alerts.origin().equals(replies.origin())
              && alerts.target().equals(replies.target())) {
            throw setting.refused("phones get alerts on this topic; give replies one of their own");
          }
        }
      }
      return setting.secret();
    }

    private static Secret replyToken(
        ConfigNode setting, @Nullable Secret replyUrl, ConfigNode root) {
      if (replyUrl == null) {
        throw setting.refused("is used only for replies; add 'reply_url'");
      }
      Secret token = setting.token();
      Stream<ConfigNode> logins =
          root.get("channels").items().stream()
              .flatMap(other -> Stream.of(other.get("token"), other.get("password")));
      if (Stream.concat(logins, Stream.of(root.get("http").get("admin_token")))
          .anyMatch(login -> login.given() && login.secret().equals(token))) {
        throw setting.refused(
            "is also a login of the hub, and every reader of the alerts would get it; make the buttons an ntfy user of their own, who may only write to the reply topic");
      }
      return token;
    }

    @Override
    public Channel open(Config.Ntfy settings, Transports transports) {
      return new NtfyChannel(settings, transports);
    }

    @Override
    public List<Finding> probe(Config.Ntfy settings, Transports transports) {
      List<Finding> found = new ArrayList<>();
      Finding.of(transports.http().reach(request(settings, ""))).ifPresent(found::add);
      if (found.isEmpty()
          && settings.options().access().authorization(settings.token()) != null
          && refusesLogin(transports.http().send(request(settings, "v1/account")))) {
        found.add(
            Finding.failed("the server refused the login; check 'token', or the user's password"));
      }
      Secret replyUrl = settings.options().replyUrl();
      if (found.isEmpty() && replyUrl != null) {
        found.addAll(new NtfyReplies(settings, replyUrl, transports).probe());
      }
      return found;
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
    public boolean handsOutLinks(Config.Ntfy settings) {
      return settings.options().replyUrl() == null;
    }

    @Override
    public Optional<ChannelTypes.Allowance> allowance(Config.Ntfy settings) {
      return Optional.of(new ChannelTypes.Allowance(settings.server(), settings.noticesPerDay()));
    }
  }
}

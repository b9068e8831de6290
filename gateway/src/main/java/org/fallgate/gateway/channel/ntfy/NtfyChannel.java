package org.fallgate.gateway.channel.ntfy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Urgency;
import org.fallgate.gateway.channel.ActiveChannel;
import org.fallgate.gateway.channel.CareCommands;
import org.fallgate.gateway.channel.HttpSender;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.channel.Transports;
import org.fallgate.gateway.config.Secret;
import org.jspecify.annotations.Nullable;

/** Pushes to phones through ntfy, in its JSON form, so that no name has to fit in a header. */
final class NtfyChannel implements ActiveChannel {
  /** ntfy turns a message of over 4,096 bytes into an attachment. */
  private static final int MAX_BYTES = 3000;

  private final HttpSender http;
  private final NtfySettings settings;
  private final @Nullable NtfyReplies replies;

  NtfyChannel(NtfySettings settings, Transports transports) {
    this.settings = settings;
    http = transports.http();
    Secret replyUrl = settings.replyUrl();
    replies = replyUrl == null ? null : new NtfyReplies(settings, replyUrl, transports);
  }

  @Override
  public CompletableFuture<Void> send(Message message) {
    ObjectNode body = Json.object().put("topic", settings.topic().reveal());
    body.put("title", message.title()).put("message", shortened(message.text()));
    boolean unwatched = message.type().equals(AlertTypes.UNWATCHED);
    body.put(
        "priority",
        switch (message.urgency()) {
          case LOW -> 2;
          case NORMAL -> unwatched ? 4 : 3;
          case HIGH, CRITICAL -> 5;
        });
    if (message.travelsAsCall()) {
      body.putArray("tags").add(message.urgency() == Urgency.CRITICAL ? "sos" : "rotating_light");
    }
    Message.Buttons buttons = message.buttons();
    addButton(body, unwatched ? "I'll check" : "I'm coming", buttons.ackUrl(), buttons.ackReply());
    addButton(body, "I'm here", buttons.arrivedUrl(), buttons.arrivedReply());
    addButton(body, "They are out", buttons.outUrl(), buttons.outReply());
    return http.send(settings.request("").post(HttpSender.JSON, Json.write(body)));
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
    Secret replyUrl = settings.replyUrl();
    Secret replyToken = settings.replyToken();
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
    listen(text -> commands.reply(text, "ntfy"));
  }

  @Override
  public void listen(Consumer<String> onReply) {
    if (replies != null) {
      replies.start(onReply);
    }
  }

  @Override
  public void stop() {
    if (replies != null) {
      replies.stop();
    }
  }
}

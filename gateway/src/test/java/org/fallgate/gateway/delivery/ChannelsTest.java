package org.fallgate.gateway.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.Objects;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.Receiver;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.channel.webhook.WebhookChannel;
import org.fallgate.gateway.config.Secret;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ChannelsTest {
  private static final Secret SECRET = new Secret("whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw");
  private static final String NAME = "Zoë \"房间\"\r\nX-Priority: 1";
  private static final Message FALL = Opened.message("fall", NAME);

  @AutoClose private final Receiver receiver = new Receiver();

  @AutoClose
  private final Opened opened =
      new Opened(
          """
          channels:
            - {id: hook, type: webhook, url: "%1$s/hush", secret: %2$s}
            - {id: ntfy, type: ntfy, url: "%1$s/topic", token: tk_1}
            - {id: away, type: ntfy, url: "%1$s/topic", token: tk_1, reply_url: "%1$s/back", reply_token: tk_2}
          """
              .formatted(receiver.url(""), SECRET.reveal()),
          Path.of(""));

  private final Channel webhook = opened.first();

  ChannelsTest() throws IOException {}

  private SendException failure() {
    return SendException.of(catchThrowable(() -> webhook.send(FALL).join()));
  }

  @Test
  void signsThePublishedStandardWebhooksVector() {
    assertThat(
            WebhookChannel.signature(
                SECRET, "msg_p5jXN8AQM9LWM0D4loKWxJek", 1614265330, "{\"test\": 2432232314}"))
        .isEqualTo("v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=");
  }

  @Test
  void aWebhookHoldsTheLiveAlertAndSignsTheBytesItSends() {
    webhook.send(FALL).join();
    Receiver.Call call = receiver.first("fall");
    Json.<JsonNode>tree(FALL.news())
        .properties()
        .forEach(field -> assertThat(call.json().get(field.getKey())).isEqualTo(field.getValue()));
    long seconds = Long.parseLong(call.headers().getFirst("webhook-timestamp"));
    assertThat(call.headers().getFirst("webhook-id")).isEqualTo(FALL.id());
    assertThat(call.headers().getFirst("webhook-signature"))
        .isEqualTo(WebhookChannel.signature(SECRET, FALL.id(), seconds, call.body()));
  }

  @Test
  void ntfyGetsAnUrgentMessageWithAButtonAndTheNameAsText() {
    opened.channels.byId().get("ntfy").send(FALL).join();
    Receiver.Call call = receiver.calls().get(0);
    JsonNode body = call.json();
    assertThat(call.path()).isEqualTo("/");
    assertThat(call.headers().getFirst("Authorization")).isEqualTo("Bearer tk_1");
    assertThat(body.path("topic").asText()).isEqualTo("topic");
    assertThat(body.path("title").asText()).isEqualTo("Fall: " + NAME);
    assertThat(body.path("priority").asInt()).isEqualTo(5);
    assertThat(body.at("/actions/0/url").asText()).isEqualTo(FALL.ackUrl());
    assertThat(body.at("/actions/1/url").asText()).isEqualTo(FALL.arrivedUrl());
  }

  @Test
  void ntfyButtonsPostToTheReplyTopicAndNeverCarryTheHubsLogin() {
    opened.channels.byId().get("away").send(FALL).join();
    Receiver.Call call = receiver.calls().get(0);
    assertThat(call.json().findValuesAsText("url")).containsOnly(receiver.url("/back"));
    assertThat(call.json().findValuesAsText("body")).containsExactly("ack-reply", "arrived-reply");
    assertThat(call.json().findValuesAsText("Authorization")).containsOnly("Bearer tk_2");
    assertThat(call.body()).doesNotContain("tk_1");
  }

  @Test
  void aLongTextIsCutBetweenCharactersToWhatNtfyShows() {
    opened.channels.byId().get("ntfy").send(Opened.message("fall", "a" + "😀".repeat(2000))).join();
    assertThat(receiver.calls().get(0).json().path("message").asText())
        .isEqualTo("a" + "😀".repeat(749));
  }

  @Test
  void aReplyTopicThatCannotBeReadIsTheChannelsProblem() {
    receiver.answer(403);
    opened.start();
    Channel away = opened.channels.byId().get("away");
    assertThat(Hub.eventually(away::problem, Objects::nonNull)).contains("reply_url", "403");
  }

  @Test
  void readsRetryAfterAsSecondsOrADate() {
    receiver.answer(429, Map.of("Retry-After", "120"));
    assertThat(failure().retryAfter()).isEqualTo(Duration.ofMinutes(2));
    ZonedDateTime later = ZonedDateTime.now(ZoneOffset.UTC).plusMinutes(30);
    receiver.answer(503, Map.of("Retry-After", DateTimeFormatter.RFC_1123_DATE_TIME.format(later)));
    assertThat(failure().retryAfter()).isBetween(Duration.ofMinutes(25), Duration.ofMinutes(30));
  }

  @Test
  void onlySuccessCountsAndNoFailureNamesTheAddress() {
    receiver.answer(302, Map.of("Location", receiver.url("/elsewhere")));
    assertThat(failure()).hasMessage("the receiver answered 302");
    receiver.answer(410);
    assertThat(failure().gone()).isTrue();
    receiver.answer(Receiver.DOWN);
    assertThat(failure()).hasMessage("the connection broke");
    assertThat(receiver.calls()).extracting(Receiver.Call::path).containsOnly("/hush");
  }
}

package org.fallgate.gateway.channel.webhook;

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
import org.fallgate.gateway.Json;
import org.fallgate.gateway.Receiver;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.ChannelFixture;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.config.Secret;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class WebhookChannelTest {
  private static final Secret SECRET = new Secret("whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw");
  private static final String NAME = "Zoë \"房间\"\r\nX-Priority: 1";
  private static final Message FALL = ChannelFixture.message("fall", NAME);

  @AutoClose private final Receiver receiver = new Receiver();

  @AutoClose
  private final ChannelFixture opened =
      new ChannelFixture(
          "channels: [{id: hook, type: webhook, url: '%s/hush', secret: %s}]"
              .formatted(receiver.url(""), SECRET.reveal()),
          Path.of(""));

  private final Channel webhook = opened.first();

  WebhookChannelTest() throws IOException {}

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

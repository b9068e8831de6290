package org.fallgate.gateway.channel.ntfy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Receiver;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.ChannelFixture;
import org.fallgate.gateway.channel.Message;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class NtfyChannelTest {
  private static final String NAME = "Zoë \"房间\"\r\nX-Priority: 1";
  private static final Message FALL = ChannelFixture.message("fall", NAME);

  @AutoClose private final Receiver receiver = new Receiver();

  @AutoClose
  private final ChannelFixture opened =
      new ChannelFixture(
          """
          channels:
            - {id: ntfy, type: ntfy, url: "%1$s/topic", token: tk_1}
            - {id: away, type: ntfy, url: "%1$s/topic", token: tk_1, reply_url: "%1$s/back", reply_token: tk_2}
          """
              .formatted(receiver.url("")),
          Path.of(""));

  NtfyChannelTest() throws IOException {}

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
    opened
        .channels
        .byId()
        .get("ntfy")
        .send(ChannelFixture.message("fall", "a" + "😀".repeat(2000)))
        .join();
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
}

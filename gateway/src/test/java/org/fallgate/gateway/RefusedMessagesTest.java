package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a service would refuse in a call shows in a test, in the service's own words. */
class RefusedMessagesTest {
  private static final String NOTES = "Takes blood thinners. ".repeat(60).strip();

  @TempDir Path folder;
  @AutoClose private final Receiver service = new Receiver();
  private RunningHub hub;

  RefusedMessagesTest() throws IOException {}

  @AfterEach
  void stop() {
    hub.close();
  }

  private void start(String moreKeys) {
    hub =
        new RunningHub(
            folder,
            """
            residents:
              - {id: bob, sensor: {type: network}}
              - {id: ann, location: Flat 2, notes: "%s", sensor: {type: network}}
            channels:
              - id: push
                type: webhook
                url: "%s"
                token: sesame
                %s
                form:
                  user: wholly-private
                  message: "{{message}}"
                  url: "{{ack_url}}"
                  priority: "{{#call}}2{{/call}}{{^call}}0{{/call}}"
            """
                .formatted(NOTES, service.url("/bot123:ABC/send?key=k3y9"), moreKeys));
  }

  private String sent(int index) {
    String form = eventually(service::calls, all -> all.size() > index).get(index).body();
    return URLDecoder.decode(form, StandardCharsets.UTF_8);
  }

  @Test
  void aTestTravelsAsTheLongestCallWouldAndSaysThatItIsATest() {
    start("notes: true");
    hub.post("/api/v1/channels/push/test", "");
    hub.raise("fall", "ann");

    assertThat(sent(0)).contains("priority=2", "This is a test", "Flat 2", NOTES, "url=http");
    assertThat(sent(0).length()).isGreaterThanOrEqualTo(sent(1).length());
    String link = sent(0).replaceAll("(?s).*url=http://[^/]+([^&]+).*", "$1");
    assertThat(new Hub(hub.admin().port(), "").get(link).body()).contains("only a test");
  }

  @Test
  void aTestCarriesNoNotesOnAChannelThatGetsNone() {
    start("");
    hub.post("/api/v1/channels/push/test", "");
    assertThat(sent(0)).contains("priority=2").doesNotContain("blood");
  }

  @Test
  void theReceiversOwnReasonIsShownShortAndWithoutSecrets() {
    start("");
    service.answer(
        400,
        "{\"errors\": [\"user wholly-private is\\ninvalid for sesame at /bot123%3AABC/send?key=k3y9"
            + " and so on".repeat(200)
            + "\"], \"status\": 0}");
    JsonNode refusal = hub.post("/api/v1/channels/push/test", "");

    assertThat(refusal.path("error").asText())
        .startsWith("the receiver answered 400: user … is invalid for …")
        .doesNotContain("private", "sesame", "ABC", "k3y9")
        .hasSizeLessThan(250);
  }
}

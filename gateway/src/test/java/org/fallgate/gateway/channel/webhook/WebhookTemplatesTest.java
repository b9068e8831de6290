package org.fallgate.gateway.channel.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringReader;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Collectors;
import javax.xml.parsers.DocumentBuilderFactory;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.Receiver;
import org.fallgate.gateway.channel.ChannelFixture;
import org.fallgate.gateway.channel.Message;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;
import org.xml.sax.InputSource;

/** The recipes are read from the manual, and sent to a stand-in. */
class WebhookTemplatesTest {
  private static final String NAME = "Åsa \"O'Neil\" & <Dial>1</Dial> &To=9 + 50% \\ {{hub}}";
  private static final String SECRET = "på&ss {{x}}";
  private static final Message FALL = ChannelFixture.message("fall", NAME);

  @TempDir Path folder;
  @AutoClose private final Receiver receiver = new Receiver();

  WebhookTemplatesTest() throws IOException {}

  private Receiver.Call recipe(String heading, Message message) throws IOException {
    String page =
        Files.readString(Path.of(System.getProperty("fallgate.home"), "docs/channels.md"));
    String yaml = page.substring(page.indexOf("### " + heading)).split("```(yaml)?\n")[1];
    Files.writeString(folder.resolve("secret"), heading.equals("Templates") ? "key" : SECRET);
    return sent(
        yaml.replaceAll("https://[\\w.]+", receiver.url(""))
            .replaceAll("env: \\w+", "file: secret"),
        message);
  }

  private Receiver.Call sent(String yaml, Message message) {
    try (ChannelFixture opened = new ChannelFixture(yaml, folder)) {
      assertThat(opened.send(message)).isEmpty();
    }
    return receiver.calls().get(receiver.calls().size() - 1);
  }

  private static Map<String, String> form(Receiver.Call call) {
    assertThat(call.headers().get("Content-Type"))
        .containsExactly("application/x-www-form-urlencoded");
    return Arrays.stream(call.body().split("&"))
        .map(pair -> pair.split("=", -1))
        .collect(Collectors.toMap(it -> it[0], it -> URLDecoder.decode(it[1], UTF_8)));
  }

  @Test
  void twilioGetsATextWithBasicAuthenticationInUtf8() throws IOException {
    Receiver.Call call = recipe("Twilio SMS", FALL);
    assertThat(call.path()).endsWith("/ACCOUNT_SID/Messages.json");
    assertThat(call.headers().getFirst("Authorization"))
        .isEqualTo(
            "Basic "
                + Base64.getEncoder().encodeToString(("ACCOUNT_SID:" + SECRET).getBytes(UTF_8)));
    assertThat(form(call))
        .containsOnlyKeys("From", "To", "Body")
        .containsEntry("To", "+15555550101")
        .containsEntry("Body", NAME + " fell. Answer: " + FALL.ackUrl());
  }

  @Test
  void aVoiceCallSaysTheNameAndTakesNoOrdersFromIt() throws Exception {
    String twiml =
        form(recipe("Twilio voice", ChannelFixture.message("fall", NAME + "\7"))).get("Twiml");
    Element response =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(twiml)))
            .getDocumentElement();
    assertThat(response.getElementsByTagName("*").getLength()).isOne();
    assertThat(response.getFirstChild().getTextContent()).isEqualTo(NAME + "  fell.");
  }

  @Test
  void pushoverInsistsOnlyForACall() throws IOException {
    assertThat(form(recipe("Pushover", FALL)))
        .containsEntry("token", SECRET)
        .containsEntry("title", "Fall: " + NAME)
        .containsEntry("priority", "2")
        .containsEntry("retry", "30");
    assertThat(form(recipe("Pushover", ChannelFixture.message("battery_low", NAME))))
        .containsEntry("priority", "0");
  }

  @Test
  void telegramGetsJsonThatKeepsItsTypes() throws IOException {
    JsonNode body = recipe("Telegram", FALL).json();
    assertThat(body.path("text").asText()).startsWith("Fall: " + NAME + "\n" + NAME + " fell.\n");
    assertThat(body.path("chat_id").longValue()).isEqualTo(-1001234567890L);
    assertThat(body.at("/link_preview_options/is_disabled").booleanValue()).isTrue();
  }

  @Test
  void aSitesOwnHeadersAreSent() throws IOException {
    assertThat(recipe("Templates", FALL).headers().get("X-Api-Key")).containsExactly("key");
  }

  @Test
  void absentValuesAreEmptyAndFalseAndListsKeepTheirOrder() {
    String hook = "channels: [{id: a, type: webhook, url: '" + receiver.url("/") + "', %s}]";
    String json =
        "headers: {content-type: text/x}, json: ['{{notes}}', '{{^reminder}}first{{/reminder}}',"
            + " '{{#resident}}{{hub}}{{/resident}}', '7', 007, null, {}]";
    Receiver.Call call = sent(hook.formatted(json), FALL);
    assertThat(Json.write(call.json()))
        .isEqualTo("[\"\",\"first\",\"home\",\"7\",\"007\",null,{}]");
    assertThat(call.headers().get("Content-Type")).containsExactly("text/x");
    assertThat(sent(hook.formatted("form: {to: [+1, '{{type}}']}"), FALL).body())
        .isEqualTo("to=%2B1&to=fall");
  }
}

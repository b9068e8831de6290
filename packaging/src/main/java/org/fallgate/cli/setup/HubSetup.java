package org.fallgate.cli.setup;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.delivery.TestAlert;
import org.fallgate.gateway.notification.TestCall;
import org.fallgate.gateway.setup.Home;
import org.fallgate.gateway.setup.NewConfig;
import org.fallgate.gateway.web.PublicUrl;
import org.jspecify.annotations.Nullable;

/** Sets a hub up. Nothing is written until the last question has been answered. */
public record HubSetup(Installation place, Terminal terminal, @Nullable String bus) {
  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final int USUAL_PORT = 8080;

  /** False if the config was left as it is. */
  public boolean configure() throws IOException, InterruptedException {
    boolean edited = place.hasEditedConfig();
    if (edited
        && !terminal.agrees(
            place.config() + " has been edited. Replace it, and keep a copy?", false)) {
      terminal.say("Nothing was changed.");
      return false;
    }
    String old = place.configText();
    Home home = new HomeQuestions(terminal, bus).ask();
    String text =
        home.fill(NewConfig.keepingIdentity(NewConfig.text(USUAL_PORT), old))
            + (bus == null ? "" : "\nble: {bus: " + Json.write(bus) + "}\n");
    Config config = draft(text);
    String url = PublicUrl.of(config.http(), config.http().port());
    for (Home.Phone phone : home.phones()) {
      tryOut(phone, config, url);
    }
    if (edited) {
      place.write(
          place.folder().resolve(NewConfig.FILE_NAME + ".before-" + Instant.now().getEpochSecond()),
          old);
    }
    Files.createDirectories(place.folder().resolve(NewConfig.SITE_RULES));
    place.write(place.config(), text);
    showSignIns(home, config, url);
    return true;
  }

  /** The folder of site rules is not there yet. */
  private Config draft(String text) {
    return ConfigFile.parse(
        text.replace("dir: ./" + NewConfig.SITE_RULES, ""), place.folder().toAbsolutePath());
  }

  private void tryOut(Home.Phone phone, Config config, String url) throws InterruptedException {
    terminal.showCode(
        "On the phone of " + phone.name() + ", install the ntfy app and subscribe to this topic:",
        phone.topicUrl());
    while (terminal
        .oneOf("Send " + phone.name() + " a test? It is as loud as a fall.", "yes", "skip")
        .equals("yes")) {
      Message test = TestCall.to(phone.id(), config, url, Instant.now());
      Optional<String> failure =
          TestAlert.send(config, List.of(phone.id()), id -> test).values().iterator().next();
      terminal.say(
          failure
              .map(why -> "It was not delivered: " + why + ".")
              .orElse("Sent. Press \"I'm coming\" in the message."));
      if (failure.isEmpty()) {
        boolean answered =
            TestAlert.awaitReply(
                config, phone.id(), String.valueOf(test.buttons().ackReply()), PATIENCE);
        terminal.say(answered ? phone.name() + " has answered." : "No answer came.");
        if (answered) {
          return;
        }
      }
    }
    terminal.say(
        "It is not known whether calls reach "
            + phone.name()
            + ". Try 'fallgate test-alert' later.");
  }

  /** A browser sends nothing after the # to any server. */
  private static String signIn(String url, String token) {
    return url + "/#/?token=" + token;
  }

  private void showSignIns(Home home, Config config, String url) {
    if (!home.shared()) {
      return;
    }
    home.phones()
        .forEach(
            it ->
                terminal.showCode(
                    "This signs " + it.name() + " in to the hub's page:", signIn(url, it.token())));
    home.residents()
        .forEach(
            it ->
                terminal.showCode(
                    "This makes a tablet the screen of " + it.name() + ":",
                    signIn(url, it.token())));
    for (Config.Sensor sensor : config.sensors()) {
      Secret token = sensor.token();
      if (sensor.bluetooth() == null && token != null) {
        terminal.showCode(
            "In Sensor Logger on the phone of "
                + config.nameOf(sensor.id().resident())
                + ", push to this address:",
            url
                + "/api/v1/residents/"
                + sensor.id().resident()
                + "/samples?token="
                + token.reveal());
      }
    }
    home.relays()
        .forEach(
            it ->
                terminal.say(
                    "\nOn the relay %s, run 'sudo fallgate setup', and give it %s and the token %s"
                        .formatted(it.name(), url, it.token())));
    terminal.say("");
  }

  public void start() throws IOException, InterruptedException {
    if (place.hasServices()) {
      place.stop("fallgate-relay");
      place.start("fallgate");
    } else {
      terminal.say("Start the hub with: fallgate run --config " + place.config());
    }
  }
}

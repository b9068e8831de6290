package org.fallgate.cli.setup;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.fallgate.gateway.relay.HubAddress;
import org.fallgate.gateway.sensor.ble.BluetoothState;
import org.jspecify.annotations.Nullable;

/** Sets a relay up. Nothing is written until the hub has let it in, or the installer insists. */
public record RelaySetup(Installation place, Terminal terminal, @Nullable String bus) {
  private record Answers(String url, String token, @Nullable Path authority) {}

  public void run() throws IOException, InterruptedException {
    Answers answers = ask();
    while (!accepted(answers)) {
      answers = ask();
    }
    boolean stopHub =
        place.hasServices()
            && (!place.hasEditedConfig()
                || terminal.agrees(
                    "This machine is also set up as a hub. Stop that for good?", false));
    String text = setting("FALLGATE_HUB", answers.url) + setting("FALLGATE_TOKEN", answers.token);
    if (answers.authority != null) {
      // The service cannot see into home folders.
      Path copy = place.folder().resolve("relay-ca.pem").toAbsolutePath();
      place.write(
          copy, certificatesOnly(Files.readString(answers.authority, StandardCharsets.ISO_8859_1)));
      Files.setPosixFilePermissions(copy, PosixFilePermissions.fromString("rw-r--r--"));
      text += setting("FALLGATE_CA_FILE", copy.toString());
    }
    Path file = place.folder().resolve("relay.env").toAbsolutePath();
    place.write(file, text);
    terminal.say(BluetoothState.check(bus).message() + ".");
    if (stopHub) {
      place.stop("fallgate");
    }
    if (place.hasServices()) {
      place.start("fallgate-relay");
    } else {
      terminal.say("Start the relay with: (set -a; . " + file + "; fallgate relay)");
    }
  }

  private Answers ask() {
    String url =
        terminal.ask(
                "What is the hub's address? (such as http://192.168.1.20:8080)",
                "",
                it -> checked(new Answers(it, "-", null)))
            .url;
    String token =
        terminal.ask(
                "What is this relay's token? The hub's config has it.",
                "",
                it -> checked(new Answers(url, it, null)))
            .token;
    if (!address(new Answers(url, token, null)).url().https()) {
      return new Answers(url, token, null);
    }
    return terminal.ask(
        "Which PEM file holds the certificate of its authority? (Enter for a public one)",
        "",
        it -> checked(new Answers(url, token, it.isEmpty() ? null : Path.of(it))));
  }

  private static HubAddress address(Answers answers) {
    return HubAddress.of(answers.url, answers.token, answers.authority);
  }

  private static Answers checked(Answers answers) {
    address(answers);
    return answers;
  }

  private boolean accepted(Answers answers) {
    Optional<String> problem = address(answers).problem();
    terminal.say(
        problem
            .map(why -> "That does not work now: " + why + ".")
            .orElse("The hub lets this relay in."));
    return problem.isEmpty() || terminal.agrees("Keep these answers all the same?", false);
  }

  /** The copy is for all to read, and the file may hold a key too. */
  private static String certificatesOnly(String pem) {
    return Pattern.compile("(?s)-----BEGIN CERTIFICATE-----.*?-----END CERTIFICATE-----")
        .matcher(pem)
        .results()
        .map(it -> it.group() + "\n")
        .collect(Collectors.joining());
  }

  /** As both systemd and a shell read it. */
  private static String setting(String name, String value) {
    return name + "=\"" + value.replaceAll("[\"\\\\$`]", "\\\\$0") + "\"\n";
  }
}

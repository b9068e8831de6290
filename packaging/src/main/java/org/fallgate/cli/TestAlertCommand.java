package org.fallgate.cli;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fallgate.cli.option.ConfigFlag;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.TestAlert;
import org.fallgate.gateway.notification.TestCall;
import org.fallgate.gateway.web.PublicUrl;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "test-alert",
    footer = "%nExample:%n  fallgate test-alert --config fallgate.yaml",
    description = "Sends a test message through the config's channels.")
final class TestAlertCommand extends Subcommand {

  @Mixin private ConfigFlag file;

  @Parameters(paramLabel = "CHANNEL", description = "Ids of the channels to try; default: all.")
  private List<String> channels = List.of();

  @Override
  public Integer call() {
    Config config = file.load();
    String url = PublicUrl.of(config.http(), config.http().port());
    Map<String, Optional<String>> failures =
        TestAlert.send(config, channels, id -> TestCall.to(id, config, url, Instant.now()));
    failures.forEach(
        (id, failure) ->
            out().println(id + ": " + failure.map(why -> "failed: " + why).orElse("delivered")));
    return failures.values().stream().anyMatch(Optional::isPresent)
        ? ExitCode.SOFTWARE
        : ExitCode.OK;
  }
}

package org.fallgate.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.fallgate.cli.option.BusFlag;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.relay.HubAddress;
import org.fallgate.gateway.relay.Relay;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "relay",
    footer = "%nExample:%n  fallgate relay --hub http://192.168.1.20:8080 --token TOKEN",
    description = "Lends this machine's Bluetooth to a hub, until it is stopped.")
final class RelayCommand implements Callable<Integer> {
  @Option(
      names = "--hub",
      paramLabel = "URL",
      defaultValue = "${env:FALLGATE_HUB}",
      description = "The hub's address (default: FALLGATE_HUB).")
  private @Nullable String hub;

  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      defaultValue = "${env:FALLGATE_TOKEN}",
      description = "This relay's, from the hub's config (default: FALLGATE_TOKEN).")
  private @Nullable String token;

  @Option(
      names = "--ca-file",
      paramLabel = "FILE",
      defaultValue = "${env:FALLGATE_CA_FILE}",
      description =
          "The PEM certificate of a private authority, or the hub's own (default: FALLGATE_CA_FILE).")
  private @Nullable Path caFile;

  @Mixin private BusFlag bus;

  @Override
  public Integer call() throws InterruptedException {
    if (hub == null || token == null) {
      throw new BadInputException("relay: give --hub and --token, or run 'sudo fallgate setup'");
    }
    HubAddress address = HubAddress.of(hub, token, caFile);
    CountDownLatch stop = new CountDownLatch(1);
    Signals.on("TERM", stop::countDown);
    Signals.on("INT", stop::countDown);
    try (Relay relay = new Relay(address, bus.address())) {
      new Systemd(System.getenv())
          .serve("Relaying to " + address.url().origin(), relay::stalls, stop);
    }
    return ExitCode.OK;
  }
}

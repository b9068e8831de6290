package org.fallgate.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.fallgate.cli.option.BusFlag;
import org.fallgate.cli.option.GatewayFlags;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.gateway.sensor.ble.BleScan;
import org.fallgate.gateway.sensor.ble.BleScan.Found;
import org.fallgate.gateway.sensor.radio.Relays;
import org.fallgate.simulator.wearable.Site;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

@Command(
    name = "scan",
    footer = "%nExample:%n  fallgate scan --seconds 10",
    description = "Lists nearby Bluetooth sensors, each with its line for the configuration.")
final class ScanCommand extends Subcommand {
  private static final int MAX_SECONDS = 600;
  private static final String ROW = "%-17s  %-9s  %-10s  %s";

  @Option(
      names = "--seconds",
      paramLabel = "N",
      defaultValue = "8",
      description = "How long to listen (default: ${DEFAULT-VALUE}).")
  private int seconds;

  @Option(names = "--all", description = "Also list devices that are not recognised.")
  private boolean all;

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      defaultValue = "bluez",
      description = "bluez or tinyb (default: ${DEFAULT-VALUE}).")
  private BleBackend backend;

  @Mixin private BusFlag bus;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Also list what this running hub's relays hear.")
  private @Nullable Path configFile;

  @Mixin private GatewayFlags hub;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (seconds < 1 || seconds > MAX_SECONDS) {
      throw new ParameterException(
          spec.commandLine(), "--seconds must be from 1 to " + MAX_SECONDS);
    }
    if (configFile == null) {
      print(BleScan.run(backend, bus.address(), Duration.ofSeconds(seconds)));
      return ExitCode.OK;
    }
    return everyRadio(ConfigFile.load(configFile));
  }

  private int everyRadio(Config config) throws IOException, InterruptedException {
    List<Relays.Scanned> relays;
    try (Site site = hub.site(config)) {
      relays = site.gateway().scan(Math.min(seconds, Relays.LONGEST_SCAN_S));
    }
    out().println("This machine:");
    try {
      print(
          BleScan.run(
              backend,
              bus.address() == null ? config.ble().bus() : bus.address(),
              Duration.ofSeconds(seconds)));
    } catch (IOException e) {
      out().println(e.getMessage());
    }
    for (Relays.Scanned relay : relays) {
      out().printf("%nRelay %s:%n", relay.name());
      if (relay.problem() == null) {
        print(relay.found());
      } else {
        out().println(relay.problem());
      }
    }
    return relays.stream().allMatch(it -> it.problem() == null) ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private void print(List<Found> found) {
    List<Found> shown = found.stream().filter(device -> all || device.codec() != null).toList();
    if (shown.isEmpty()) {
      out().println("No sensor was heard. Switch it on, bring it near, and close its phone app.");
    } else {
      out().println(ROW.formatted("ADDRESS", "SIGNAL", "TYPE", "NAME"));
      shown.forEach(device -> print(device));
    }
    if (shown.size() < found.size()) {
      out().println("Other devices: " + (found.size() - shown.size()) + "; --all lists them.");
    }
  }

  private void print(Found device) {
    String signal = device.connected() ? "connected" : device.rssiDbm() + " dBm";
    String type = Objects.requireNonNullElse(device.codec(), "unknown");
    out().println(ROW.formatted(device.address(), signal, type, device.name()).strip());
    if (device.codec() != null) {
      out()
          .println(
              "    sensor: {type: ble, address: \"%s\", codec: %s}"
                  .formatted(device.address(), type));
    }
  }
}

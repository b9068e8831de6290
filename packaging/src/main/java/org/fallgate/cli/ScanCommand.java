package org.fallgate.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.gateway.sensor.ble.BleScan;
import org.fallgate.gateway.sensor.ble.BleScan.Found;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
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

  @Option(
      names = "--bus",
      paramLabel = "ADDRESS",
      description = "A D-Bus address such as unix:path=/run/bus (default: the system bus).")
  private @Nullable String bus;

  @Override
  public Integer call() throws IOException {
    if (seconds < 1 || seconds > MAX_SECONDS) {
      throw new ParameterException(
          spec.commandLine(), "--seconds must be from 1 to " + MAX_SECONDS);
    }
    List<Found> found = BleScan.run(backend, bus, Duration.ofSeconds(seconds));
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
    return ExitCode.OK;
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

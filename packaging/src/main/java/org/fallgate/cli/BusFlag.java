package org.fallgate.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that says where BlueZ is. */
final class BusFlag {
  @Option(
      names = "--bus",
      paramLabel = "ADDRESS",
      description = "A D-Bus address such as unix:path=/run/bus (default: the system bus).")
  private @Nullable String address;

  /** Null for the system bus. */
  @Nullable String address() {
    return address;
  }
}

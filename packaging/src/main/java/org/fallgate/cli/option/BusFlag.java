package org.fallgate.cli.option;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that says where BlueZ is. */
public final class BusFlag {
  @Option(
      names = "--bus",
      paramLabel = "ADDRESS",
      description = "A D-Bus address such as unix:path=/run/bus (default: the system bus).")
  private @Nullable String address;

  /** Null for the system bus. */
  public @Nullable String address() {
    return address;
  }
}

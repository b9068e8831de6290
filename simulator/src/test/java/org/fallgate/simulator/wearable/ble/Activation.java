package org.fallgate.simulator.wearable.ble;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fallgate.gateway.sensor.ble.DbusPeer;

/** Makes a name one that the bus can start, as a package's D-Bus service file does. */
final class Activation {
  private Activation() {}

  /** Returns a file that appears when a client has had the bus start the service. */
  static Path offer(PrivateBus bus, String name) throws IOException {
    Path asked = bus.folder().resolve("asked");
    Files.writeString(
        bus.folder().resolve(name + ".service"),
        "[D-BUS Service]\nName=%s\nExec=/usr/bin/touch %s\n".formatted(name, asked));
    try (DbusPeer peer = DbusPeer.open(bus.address(), message -> {})) {
      peer.callDaemon("ReloadConfig", null);
    }
    return asked;
  }
}

package org.fallgate.gateway.sensor.ble;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The kernel's radio kill switches, which any user may read. BlueZ 5.66 does not say that one is
 * the reason why an adapter stays off.
 */
record Rfkill(Path folder) {
  static final Rfkill KERNEL = new Rfkill(Path.of("/sys/class/rfkill"));

  /** How Bluetooth is blocked, if it is. A soft block comes first, since a command clears it. */
  Optional<BluetoothState> block() {
    List<Path> switches;
    try (Stream<Path> all = Files.list(folder)) {
      switches = all.filter(it -> reads(it, "type", "bluetooth")).toList();
    } catch (IOException noSwitches) {
      return Optional.empty();
    }
    if (switches.stream().anyMatch(it -> reads(it, "soft", "1"))) {
      return Optional.of(BluetoothState.BLOCKED);
    }
    return switches.stream().anyMatch(it -> reads(it, "hard", "1"))
        ? Optional.of(BluetoothState.HARD_BLOCKED)
        : Optional.empty();
  }

  private static boolean reads(Path killSwitch, String attribute, String value) {
    try {
      return Files.readString(killSwitch.resolve(attribute)).strip().equals(value);
    } catch (IOException unplugged) {
      return false;
    }
  }
}

package org.fallgate.gateway.sensor.ble;

import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.sensor.codec.Codec;
import org.jspecify.annotations.Nullable;

/** Lists the devices within range. It connects to none, so it can run beside the gateway. */
public final class BleScan {
  private static final long POLL_MS = 500;

  /**
   * A device within range.
   *
   * @param name as advertised, without control characters; may be empty
   * @param rssiDbm zero if unknown, as for a device that is already connected
   * @param codec null if it is not recognised
   */
  public record Found(
      String address, String name, int rssiDbm, boolean connected, @Nullable String codec) {}

  private BleScan() {}

  /**
   * Listens for a while, and returns recognised sensors first, the strongest on top.
   *
   * @param busAddress a D-Bus address, or null for the system bus
   * @throws IOException with a remedy, if Bluetooth cannot be used
   */
  public static List<Found> run(BleBackend backend, @Nullable String busAddress, Duration duration)
      throws IOException {
    BluetoothState state = BluetoothState.check(busAddress);
    if (state != BluetoothState.READY) {
      throw new BleException(state);
    }
    Map<String, Found> found = new HashMap<>();
    // BlueZ ends a client's discovery when the client leaves.
    try (Radio radio = new RadioSource(backend, busAddress).open()) {
      discover(radio);
      StopSignal timer = new StopSignal();
      long endMs = StopSignal.nowMs() + duration.toMillis();
      while (StopSignal.nowMs() < endMs && timer.pause(POLL_MS)) {
        radio.devices().stream()
            .filter(Radio.Device::inRange)
            .sorted(Comparator.comparingInt(Radio.Device::rssiDbm))
            .forEach(device -> found.put(device.address(), describe(device)));
      }
    }
    return found.values().stream()
        .sorted(
            Comparator.comparing((Found device) -> device.codec() == null)
                .thenComparing(device -> device.rssiDbm() == 0)
                .thenComparing(device -> -device.rssiDbm())
                .thenComparing(Found::address))
        .toList();
  }

  /** On every adapter that will; one is enough. */
  private static void discover(Radio radio) throws BleException {
    boolean started = false;
    String refusal = "no adapter is on";
    for (String adapter : radio.adapters()) {
      try {
        if (radio.powered(adapter)) {
          radio.discover(adapter, true);
          started = true;
        }
      } catch (BleException refused) {
        refusal = String.valueOf(refused.getMessage());
      }
    }
    if (!started) {
      throw new BleException(
          "BlueZ would not scan (%s); run 'bluetoothctl power off', then 'bluetoothctl power on'"
              .formatted(refusal));
    }
  }

  private static Found describe(Radio.Device device) {
    return new Found(
        device.address(),
        device.name().replaceAll("\\p{C}", " ").strip(),
        device.rssiDbm(),
        device.connected(),
        Codec.recognise(device.name(), device.services()).map(Codec::id).orElse(null));
  }
}

package org.fallgate.gateway.sensor.ble;

import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens the chosen back end, as often as it is lost. One thread at a time. */
final class RadioSource {
  private static final Logger LOG = LoggerFactory.getLogger(RadioSource.class);

  private final @Nullable String busAddress;
  private BleBackend backend;

  RadioSource(BleBackend backend, @Nullable String busAddress) {
    this.backend = backend;
    this.busAddress = busAddress;
  }

  Radio open() throws BleException {
    if (backend == BleBackend.TINYB) {
      // Asking costs far less than starting a process that would fail, and gives a remedy.
      BluetoothState state = BluetoothState.check(busAddress);
      if (state != BluetoothState.READY && state != BluetoothState.POWERED_OFF) {
        throw new BleException(state);
      }
      try {
        return TinybProcess.start(BluezRadio.resolve(busAddress));
      } catch (TinybProcess.NoLibrary missing) {
        LOG.warn("TinyB does not load ({}); using the bluez back end", missing.getMessage());
        backend = BleBackend.BLUEZ;
      }
    }
    return BluezRadio.open(busAddress);
  }
}

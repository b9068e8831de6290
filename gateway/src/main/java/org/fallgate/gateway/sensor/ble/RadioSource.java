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
      try {
        return openTinyb();
      } catch (TinybProcess.NoLibrary missing) {
        LOG.warn("TinyB does not load ({}); using the bluez back end", missing.getMessage());
        backend = BleBackend.BLUEZ;
      }
    }
    return BluezRadio.open(busAddress);
  }

  private Radio openTinyb() throws BleException, TinybProcess.NoLibrary {
    BluezRadio bluez = BluezRadio.open(busAddress);
    try {
      // Asking starts BlueZ if need be, and costs far less than a process that would fail.
      if (bluez.adapters().isEmpty()) {
        throw new BleException(BluetoothState.NO_ADAPTER);
      }
      return TinybProcess.start(BluezRadio.resolve(busAddress), bluez);
    } catch (BleException | TinybProcess.NoLibrary failed) {
      bluez.close();
      throw failed;
    }
  }

  /**
   * What stands behind a failure of the back end. The bus and the kernel are asked afresh, since
   * one error has many causes and TinyB reports none.
   */
  BleException explain(BleException failure) {
    BluetoothState state = BluetoothState.check(busAddress);
    if (state == BluetoothState.READY) {
      // The back end's picture is out of date, or the fault is its own.
      return failure.state() == BluetoothState.READY ? failure : new BleException("starting");
    }
    boolean failureSaysMore =
        state == BluetoothState.POWERED_OFF && failure.state() == BluetoothState.BLOCKED;
    return failureSaysMore ? failure : new BleException(state);
  }
}

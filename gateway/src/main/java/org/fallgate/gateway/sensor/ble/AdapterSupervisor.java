package org.fallgate.gateway.sensor.ble;

import static org.fallgate.gateway.sensor.ble.StopSignal.nowMs;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks after what all wearables share: the back end, the adapter's power, and discovery, which
 * runs only while one is missing. Its own thread runs it; supervisors call {@link #radio}, {@link
 * #seek} and {@link #heard}, which never block.
 */
final class AdapterSupervisor implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(AdapterSupervisor.class);
  private static final long TICK_MS = 250;
  private static final long RETRY_MS = 750;

  /**
   * Discovery is restarted this often. BlueZ may silently fail to resume it after a connection, and
   * a restart clears old signal strengths, so that a device that has left no longer seems near.
   */
  private static final long DISCOVERY_MS = 4_000;

  private static final int REFUSALS_BEFORE_RESET = 3;
  private static final long FIRST_RESET_SPACING_MS = 60_000;
  private static final long MAX_RESET_SPACING_MS = 3_600_000;

  /**
   * A back end can go on answering from a picture of BlueZ that has frozen, which looks just like
   * every wearable being away. So a long silence of them all is met with a fresh one.
   */
  private static final long FIRST_PATIENCE_MS = 30_000;

  private static final long MAX_PATIENCE_MS = 300_000;

  private final RadioSource source;
  private final StopSignal stop;
  private final Set<String> sought = ConcurrentHashMap.newKeySet();
  private volatile @Nullable Radio open;
  private volatile @Nullable String problem = "starting";
  private volatile long heardMs = nowMs();
  private long renewedMs = heardMs;
  private long patienceMs = FIRST_PATIENCE_MS;
  private boolean discovering;
  private long discoveryStartMs;
  private int refusals;
  private long nextResetMs = nowMs();
  private long resetSpacingMs = FIRST_RESET_SPACING_MS;

  AdapterSupervisor(RadioSource source, StopSignal stop) {
    this.source = source;
    this.stop = stop;
  }

  /** The radio, or an exception that says why there is none. */
  Radio radio() throws BleException {
    Radio radio = open;
    String reason = problem;
    if (radio == null || reason != null) {
      throw new BleException(reason == null ? "starting" : reason);
    }
    return radio;
  }

  void seek(String address, boolean wanted) {
    if (wanted) {
      sought.add(address);
    } else {
      sought.remove(address);
    }
  }

  /** Some wearable has just delivered samples. */
  void heard() {
    heardMs = nowMs();
  }

  @Override
  public void run() {
    do {
      try {
        renewAfterLongSilence();
        if (problem != null || discovering || !sought.isEmpty()) {
          tend();
        }
      } catch (BleException | RuntimeException failure) {
        report(failure);
        stop.pause(RETRY_MS);
      }
    } while (stop.pause(TICK_MS));
    closeRadio();
  }

  private void renewAfterLongSilence() {
    patienceMs = heardMs > renewedMs ? FIRST_PATIENCE_MS : patienceMs;
    if (problem == null && nowMs() - Math.max(heardMs, renewedMs) > patienceMs) {
      LOG.debug("No wearable is heard; joining BlueZ afresh");
      renewedMs = nowMs();
      patienceMs = Math.min(2 * patienceMs, MAX_PATIENCE_MS);
      problem = "starting";
      discovering = false;
      closeRadio();
    }
  }

  private void closeRadio() {
    Radio radio = open;
    open = null;
    if (radio != null) {
      radio.close();
    }
  }

  private void report(Exception failure) {
    String reason = failure instanceof BleException ? failure.getMessage() : failure.toString();
    if (reason != null && !reason.equals(problem) && stop.pause(0)) {
      LOG.warn("Bluetooth: {}", reason);
    }
    problem = reason;
    discovering = false;
    // A fresh connection is the one cure for a dead bus, a new BlueZ and a crashed library alike.
    if (!(failure instanceof BleException ble && ble.state() == BluetoothState.POWERED_OFF)) {
      closeRadio();
    }
  }

  private void tend() throws BleException {
    Radio radio = open;
    if (radio == null) {
      radio = source.open();
      open = radio;
    }
    if (!radio.powered()) {
      discovering = false;
      powerOn(radio);
    }
    problem = null;
    boolean wanted = !sought.isEmpty();
    if (discovering ? !wanted || nowMs() - discoveryStartMs >= DISCOVERY_MS : wanted) {
      try {
        radio.discover(false);
      } catch (BleException notRunning) {
        LOG.trace("No discovery to stop: {}", notRunning.getMessage());
      }
      discovering = false;
      if (wanted) {
        startDiscovery(radio);
      }
    }
  }

  private void startDiscovery(Radio radio) throws BleException {
    try {
      radio.discover(true);
      discovering = true;
      discoveryStartMs = nowMs();
      refusals = 0;
      nextResetMs = nowMs();
      resetSpacingMs = FIRST_RESET_SPACING_MS;
    } catch (BleException refused) {
      LOG.debug("Discovery was refused: {}", refused.getMessage());
      if (++refusals >= REFUSALS_BEFORE_RESET && nowMs() >= nextResetMs) {
        // This interrupts the healthy links too, so it grows rarer for as long as it does not help.
        LOG.warn("Discovery is stuck ({}); restarting the adapter", refused.getMessage());
        nextResetMs = nowMs() + resetSpacingMs;
        resetSpacingMs = Math.min(2 * resetSpacingMs, MAX_RESET_SPACING_MS);
        resetAdapter(radio);
      } else {
        stop.pause(RETRY_MS);
      }
    }
  }

  private static void resetAdapter(Radio radio) throws BleException {
    try {
      radio.power(false);
    } catch (BleException refused) {
      LOG.warn("The adapter would not switch off: {}", refused.getMessage());
      return;
    }
    powerOn(radio);
  }

  private static void powerOn(Radio radio) throws BleException {
    try {
      radio.power(true);
    } catch (BleException refused) {
      LOG.debug("The adapter would not switch on: {}", refused.getMessage());
      throw new BleException(BluetoothState.POWERED_OFF);
    }
  }
}

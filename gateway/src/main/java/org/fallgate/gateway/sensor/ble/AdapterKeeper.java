package org.fallgate.gateway.sensor.ble;

import static org.fallgate.gateway.sensor.ble.StopSignal.nowMs;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one adapter switched on, and discovering while asked to. One thread at a time. */
final class AdapterKeeper {
  private static final Logger LOG = LoggerFactory.getLogger(AdapterKeeper.class);
  private static final long RETRY_MS = 1_000;

  /**
   * Discovery is restarted this often. BlueZ may silently fail to resume it after a connection, and
   * a restart clears old signal strengths, so that a device that has left no longer seems near.
   */
  private static final long DISCOVERY_MS = 4_000;

  private static final int REFUSALS_BEFORE_RESET = 3;
  private static final long FIRST_RESET_SPACING_MS = 60_000;
  private static final long MAX_RESET_SPACING_MS = 3_600_000;

  private final String adapter;
  private boolean discovering;
  private long discoveryStartMs;
  private long nextTryMs = nowMs();
  private long nextPowerMs = nowMs();
  private BluetoothState whyOff = BluetoothState.POWERED_OFF;
  private int refusals;
  private long nextResetMs = nowMs();
  private long resetSpacingMs = FIRST_RESET_SPACING_MS;

  AdapterKeeper(String adapter) {
    this.adapter = adapter;
  }

  String adapter() {
    return adapter;
  }

  boolean isDiscovering() {
    return discovering;
  }

  /** BlueZ ends a client's discovery when the client leaves. */
  void discoveryEnded() {
    discovering = false;
  }

  /**
   * @throws BleException if the adapter cannot be used now
   */
  void keepOn(Radio radio) throws BleException {
    if (!radio.powered(adapter)) {
      discovering = false;
      powerOn(radio);
    }
  }

  void steerDiscovery(Radio radio, boolean discoveryWanted) {
    boolean due =
        discoveryWanted && nowMs() >= (discovering ? discoveryStartMs + DISCOVERY_MS : nextTryMs);
    if (due || (discovering && !discoveryWanted)) {
      discovering = false;
      try {
        radio.discover(adapter, false);
      } catch (BleException notRunning) {
        LOG.trace("{}: no discovery to stop: {}", adapter, notRunning.getMessage());
      }
    }
    if (due) {
      startDiscovery(radio);
    }
  }

  private void startDiscovery(Radio radio) {
    try {
      radio.discover(adapter, true);
      discovering = true;
      discoveryStartMs = nowMs();
      refusals = 0;
      nextResetMs = nowMs();
      resetSpacingMs = FIRST_RESET_SPACING_MS;
    } catch (BleException refused) {
      LOG.debug("{}: discovery was refused: {}", adapter, refused.getMessage());
      if (++refusals >= REFUSALS_BEFORE_RESET && nowMs() >= nextResetMs) {
        // This interrupts the healthy links too, so it grows rarer for as long as it does not help.
        LOG.warn("Discovery is stuck ({}); restarting {}", refused.getMessage(), adapter);
        nextResetMs = nowMs() + resetSpacingMs;
        resetSpacingMs = Math.min(2 * resetSpacingMs, MAX_RESET_SPACING_MS);
        reset(radio);
      } else {
        nextTryMs = nowMs() + RETRY_MS;
      }
    }
  }

  private void reset(Radio radio) {
    try {
      radio.power(adapter, false);
      powerOn(radio);
    } catch (BleException refused) {
      LOG.warn("{} would not restart: {}", adapter, refused.getMessage());
    }
  }

  private void powerOn(Radio radio) throws BleException {
    if (nowMs() >= nextPowerMs) {
      try {
        radio.power(adapter, true);
        return;
      } catch (BleException refused) {
        LOG.debug("{} would not switch on: {}", adapter, refused.getMessage());
        nextPowerMs = nowMs() + RETRY_MS;
        whyOff = refused.is("Blocked") ? BluetoothState.BLOCKED : BluetoothState.POWERED_OFF;
      }
    }
    throw new BleException(whyOff);
  }
}

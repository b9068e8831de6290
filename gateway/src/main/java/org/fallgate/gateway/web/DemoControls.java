package org.fallgate.gateway.web;

import java.util.Map;

/** What the page's demo buttons do. Called on the event loop, so nothing here may block. */
public interface DemoControls {
  /** False for a recording, which {@link #fall} and {@link #stumble} cannot change. */
  boolean synthetic();

  void fall();

  void stumble();

  /** Takes the sensor out of range, or brings it back. */
  void sensorLost(boolean lost);

  /** Further things that can be made to happen, by the name of each. */
  default Map<String, Runnable> scenes() {
    return Map.of();
  }
}

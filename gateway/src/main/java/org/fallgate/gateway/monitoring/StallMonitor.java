package org.fallgate.gateway.monitoring;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;

/** Raises an alert, once, when detection stops advancing. Owned by the event loop. */
final class StallMonitor {
  static final String DETECTION = "detection";
  static final String INCIDENTS = "incidents";

  private final Supplier<List<String>> stalls;
  private final Consumer<Alert> raise;
  private boolean told;

  StallMonitor(Supplier<List<String>> stalls, Consumer<Alert> raise) {
    this.stalls = stalls;
    this.raise = raise;
  }

  void check() {
    boolean stalled = stalls.get().contains(DETECTION);
    if (stalled && !told) {
      String detail = "Falls are not being detected. Restart the hub.";
      raise.accept(
          Alert.fromHub(AlertTypes.DETECTION_STALLED, Alert.NO_RESIDENT, Instant.now(), detail));
    }
    told = stalled;
  }
}

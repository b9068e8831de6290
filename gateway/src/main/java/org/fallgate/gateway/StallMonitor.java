package org.fallgate.gateway;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.delivery.Channels;
import org.fallgate.gateway.delivery.SendException;
import org.fallgate.gateway.detection.Alert;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a stalled hub noticed: by an alert, and by a heartbeat that stops. Event loop only. */
final class StallMonitor {
  static final String DETECTION = "detection";
  static final String INCIDENTS = "incidents";

  private static final Logger LOG = LoggerFactory.getLogger(StallMonitor.class);

  private final Supplier<List<String>> stalls;
  private final Consumer<Alert> raise;
  private boolean told;
  private boolean heartbeatHeld;
  private volatile boolean heartbeatFailing;

  StallMonitor(Supplier<List<String>> stalls, Consumer<Alert> raise) {
    this.stalls = stalls;
    this.raise = raise;
  }

  void check() {
    boolean stalled = stalls.get().contains(DETECTION);
    if (stalled && !told) {
      String detail = "Falls are not being detected. Restart the hub.";
      raise.accept(
          AlertJson.hubAlert(
              MessageTypes.DETECTION_STALLED, AlertJson.NO_RESIDENT, Instant.now(), detail));
    }
    told = stalled;
  }

  /** A hub that cannot reach people must look as dead from outside as one that has stalled. */
  void beat(Channels channels, Config.Heartbeat heartbeat, boolean reachesPeople) {
    if (!reachesPeople && !heartbeatHeld) {
      LOG.warn("The heartbeat is stopped while an escalation step reaches nobody");
    }
    heartbeatHeld = !reachesPeople;
    if (reachesPeople && stalls.get().isEmpty()) {
      channels
          .heartbeat(heartbeat)
          .whenComplete(
              (done, failure) -> {
                if (failure != null && !heartbeatFailing) {
                  LOG.warn("The heartbeat failed: {}", SendException.of(failure).reason());
                }
                heartbeatFailing = failure != null;
              });
    }
  }
}

package org.fallgate.gateway.sensor.input;

import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.config.Config;

/**
 * Knows when Zigbee2MQTT is about to send a device's cached state again, as a live message: at its
 * own start, and 30 s after Home Assistant's. Owned by the event loop.
 */
final class CachedStates {
  private static final String BRIDGE = "/bridge/state";
  private static final String HOME_ASSISTANT = "homeassistant/status";
  private static final int MAX_BASE_LEVELS = 3;
  private static final long AFTER_BRIDGE_MS = 20_000;
  private static final long AFTER_HOME_ASSISTANT_MS = 45_000;

  private boolean bridged;
  private long afterBridgeMs = Long.MIN_VALUE;
  private long afterHomeAssistantMs = Long.MIN_VALUE;

  /**
   * Where those starts are announced; none for an event, which is never cached. Both the base topic
   * and a device's name may hold slashes, so each possible base is listened to.
   */
  static List<String> topics(Config.Input input) {
    List<String> topics = new ArrayList<>();
    if (input.field() != null && !Payloads.isEvent(input.field())) {
      List<String> levels = List.of(input.topic().split("/"));
      for (int base = 1; base < levels.size() && base <= MAX_BASE_LEVELS; base++) {
        topics.add(String.join("/", levels.subList(0, base)) + BRIDGE);
      }
      topics.add(HOME_ASSISTANT);
    }
    return topics;
  }

  void announced(String topic, String payload, boolean retained, long nowMs) {
    boolean started = !retained && payload.contains("online");
    if (topic.endsWith(BRIDGE)) {
      bridged = true;
      afterBridgeMs = started ? nowMs + AFTER_BRIDGE_MS : afterBridgeMs;
    } else if (started && bridged) {
      afterHomeAssistantMs = nowMs + AFTER_HOME_ASSISTANT_MS;
    }
  }

  /** Whether a live message that comes now may be the cached state. Each start explains one. */
  boolean explains(long nowMs) {
    if (nowMs < afterBridgeMs) {
      afterBridgeMs = Long.MIN_VALUE;
      return true;
    }
    boolean expected = nowMs < afterHomeAssistantMs;
    afterHomeAssistantMs = Long.MIN_VALUE;
    return expected;
  }
}

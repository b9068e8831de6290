package org.fallgate.gateway.homeassistant;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.fallgate.gateway.channel.CareCommands;
import org.fallgate.gateway.config.Durations;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the topics below a resident's do when something is published to them. */
final class MqttCommands {
  static final String ACKNOWLEDGE = "ack";
  static final String ARRIVED = "arrived";
  static final String RESOLVE = "resolve";
  static final String HELP = "help";
  static final String CANCEL = "cancel";
  static final String PAUSE = "pause";

  private static final Logger LOG = LoggerFactory.getLogger(MqttCommands.class);
  private static final String BY = "mqtt";
  private static final Duration SWITCHED_PAUSE = Duration.ofHours(2);
  private static final Duration LONGEST_PAUSE = Duration.ofDays(30);

  private MqttCommands() {}

  /** By the last level of the topic. Each is given the payload. */
  static Map<String, Consumer<String>> of(String resident, CareCommands care) {
    return Map.of(
        ACKNOWLEDGE, any -> care.acknowledgeAll(resident, BY),
        ARRIVED, any -> care.arrivedAt(resident, BY),
        RESOLVE, any -> care.resolveAll(resident, BY),
        HELP, any -> care.help(resident, BY),
        CANCEL, any -> care.cancel(resident, BY),
        PAUSE, payload -> pause(resident, payload.strip().toLowerCase(Locale.ROOT), care));
  }

  private static void pause(String resident, String payload, CareCommands care) {
    if (payload.equals("off")) {
      care.resume(resident);
      return;
    }
    (payload.equals("on") ? Optional.of(SWITCHED_PAUSE) : Durations.parse(payload))
        .filter(length -> !length.isZero() && length.compareTo(LONGEST_PAUSE) <= 0)
        .ifPresentOrElse(
            length -> care.pause(resident, "away", length, BY),
            () -> LOG.warn("{}: not paused; publish ON, OFF, or a time of up to 720h", resident));
  }
}

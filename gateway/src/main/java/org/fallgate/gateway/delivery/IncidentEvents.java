package org.fallgate.gateway.delivery;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.mqtt.BrokerLink;

/**
 * Publishes one event each time that an incident opens, since a state that is on already cannot
 * show a second fall. Owned by the event loop.
 */
final class IncidentEvents {
  private final BrokerLink link;

  /** By topic, the openings since the resident last had no incident. */
  private final Map<String, Set<String>> told = new HashMap<>();

  IncidentEvents(BrokerLink link) {
    this.link = link;
  }

  /** Call it twice a second. An event that the broker missed is sent while it is still news. */
  void update(String topic, CareState care) {
    boolean justStarted = !told.containsKey(topic);
    Set<String> openings = told.computeIfAbsent(topic, key -> new HashSet<>());
    String opening = care.opening();
    if (opening == null) {
      openings.clear();
      return;
    }
    boolean answered = !care.calling() && care.askingUntil() == null;
    if (justStarted && answered) {
      openings.add(opening);
    } else if (link.problem() == null && openings.add(opening)) {
      boolean fall = care.fall() != null && care.fall().equals(care.incident());
      String event =
          Json.write(
              Json.object()
                  .put("event_type", fall ? AlertTypes.FALL : MessageTypes.HELP)
                  .put("incident", care.incident()));
      link.publish(topic, event, false)
          .onFailure(
              cause -> {
                // One that the access list denies would be denied for ever.
                if (link.problem() != null) {
                  openings.remove(opening);
                }
              });
    }
  }
}

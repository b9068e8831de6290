package org.fallgate.gateway.delivery;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.mqtt.BrokerLink;
import org.fallgate.gateway.situation.CareState;

/**
 * Publishes one event each time that an incident opens or help is called for, since a state that is
 * on already cannot show a second fall. Owned by the event loop.
 */
final class IncidentEvents {
  /** One resident's state when it was last told, and all openings since they had no incident. */
  private record Told(CareState care, Set<String> openings) {
    static final Told NOTHING = new Told(CareState.ALL_WELL, Set.of());

    Told and(CareState next) {
      if (next.unresolved().isEmpty()) {
        return NOTHING;
      }
      Set<String> all = new HashSet<>(openings);
      all.addAll(marks(next));
      return new Told(next, all);
    }
  }

  private final BrokerLink link;
  private final Map<String, Told> byTopic = new HashMap<>();

  IncidentEvents(BrokerLink link) {
    this.link = link;
  }

  /** Call it twice a second. An event that the broker missed is sent while it is still news. */
  void update(String topic, CareState care) {
    // A hub that has just started cannot know what it told, and repeats what nobody has answered.
    boolean unanswered = care.unanswered() || care.askingUntil() != null;
    Told before =
        byTopic.computeIfAbsent(topic, key -> unanswered ? Told.NOTHING : Told.NOTHING.and(care));
    if (link.problem() != null) {
      return;
    }
    byTopic.put(topic, before.and(care));
    boolean opened = !before.openings.containsAll(marks(care));
    if (opened || (care.help() && !before.care.help())) {
      String event =
          Json.write(
              Json.object()
                  .put("event_type", type(before.care, care))
                  .put("incident", care.incident()));
      link.publish(topic, event, false)
          .onFailure(
              cause -> {
                // One that the access list denies would be denied for ever.
                if (link.problem() != null) {
                  byTopic.put(topic, before);
                }
              });
    }
  }

  /** With the newest incident's id, since openings are ordered by a clock that can be set back. */
  private static List<String> marks(CareState care) {
    return care.incident() == null ? List.of() : List.of(care.opening(), care.incident());
  }

  private static String type(CareState before, CareState now) {
    boolean newFall = now.fall() != null && !Objects.equals(now.fall(), before.fall());
    return newFall || !now.help() ? AlertTypes.FALL : MessageTypes.HELP;
  }
}

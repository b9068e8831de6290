package org.fallgate.gateway.notification;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.News;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.storage.IncidentStore;

/**
 * The alarms that stand at alarm centres. A centre knows zones and not incidents, so a zone is
 * restored when nobody in it is waiting any more, however that came about. Owned by the incident
 * thread.
 */
public final class ZoneAlarms {
  private static final String STATE = "zone_alarms";

  /** {@code incident} is the one that set it. */
  record Alarm(String channel, int zone, String resident, String incident) {
    Alarm {
      Stream.of(channel, resident, incident).forEach(Objects::requireNonNull);
    }
  }

  record Saved(List<Alarm> alarms) {
    Saved {
      alarms = List.copyOf(alarms);
    }
  }

  private final Supplier<Config> config;
  private final IncidentStore store;
  private final Notifier notifier;
  private final List<Alarm> standing = new ArrayList<>();

  public ZoneAlarms(Supplier<Config> config, IncidentStore store, Notifier notifier) {
    this.config = config;
    this.store = store;
    this.notifier = notifier;
  }

  /**
   * Whether this news of one incident must not go to this channel, because an operator would stand
   * down on it: an arrival, a close, or "I'm OK" from someone who is still down.
   */
  static boolean keepsFrom(Config.Channel channel, News news) {
    String type = news.type();
    return channel.settings().latchesAlarms()
        && (type.equals(AlertTypes.ARRIVED) || type.equals(AlertTypes.RESOLVED) || news.down());
  }

  public void recover() {
    store.states(STATE, Saved.class).values().forEach(saved -> saved.alarms.forEach(this::set));
  }

  /** Call it after every change. An alarm waits for a centre that is out of the config. */
  public void review() {
    Set<String> centres =
        config.get().channels().stream()
            .filter(it -> it.settings().latchesAlarms())
            .map(Config.Channel::id)
            .collect(Collectors.toSet());
    if (centres.isEmpty()) {
      return;
    }
    List<Alarm> before = List.copyOf(standing);
    Set<Integer> waiting = new HashSet<>();
    for (Incident incident : store.unresolved().stream().filter(Incident::awaitsSomeone).toList()) {
      int zone = incident.subject().zone();
      waiting.add(zone);
      incident.escalation().told().stream()
          .filter(centres::contains)
          .forEach(centre -> set(new Alarm(centre, zone, incident.resident(), incident.id())));
    }
    List<Alarm> over =
        standing.stream()
            .filter(it -> centres.contains(it.channel) && !waiting.contains(it.zone))
            .toList();
    standing.removeAll(over);
    if (!standing.equals(before)) {
      store.putState(Alert.NO_RESIDENT, STATE, new Saved(standing));
    }
    over.forEach(notifier::restore);
  }

  private void set(Alarm alarm) {
    if (standing.stream()
        .noneMatch(it -> it.channel.equals(alarm.channel) && it.zone == alarm.zone)) {
      standing.add(alarm);
    }
  }
}

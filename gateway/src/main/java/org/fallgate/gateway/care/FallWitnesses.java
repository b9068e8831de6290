package org.fallgate.gateway.care;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.detection.live.ResidentSensors;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.fallgate.gateway.detection.live.Wearers;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.IncidentEvent;
import org.fallgate.gateway.incident.IncidentState;
import org.fallgate.gateway.storage.IncidentStore;

/**
 * Which of a resident's sensors saw each fall, and so may say that it is over. Owned by the
 * incident thread.
 */
final class FallWitnesses {
  /** Sensors confirm a fall within seconds of each other, and their packets take a few more. */
  private static final double SAME_FALL_SECONDS = 10;

  /** A sensor shows that its wearer is up a moment before its alert arrives. */
  private static final long ALERT_ARRIVES_MS = 5000;

  private final IncidentUpdater updater;
  private final IncidentStore store;
  private final Wearers wearers;
  private final Map<String, Long> seenUpSinceMs = new HashMap<>();

  FallWitnesses(IncidentUpdater updater, Wearers wearers) {
    this.updater = updater;
    store = updater.store();
    this.wearers = wearers;
  }

  /** Adds a fall to the incident that another sensor has opened for it. False if there is none. */
  boolean join(Alert fall) {
    Optional<Incident> same =
        Incident.newest(
            store.unresolved(fall.resident()),
            it -> it.isFall() && it.awaitsSomeone() && seenByOthers(it, fall));
    same.ifPresent(
        incident -> {
          updater.apply(incident, new IncidentEvent.Raised(fall));
          if (!store.downAfter(fall.resident()).contains(incident)) {
            store.wentDown(incident);
          }
        });
    return same.isPresent();
  }

  private static boolean seenByOthers(Incident incident, Alert fall) {
    Alert first = incident.alert();
    double apartSeconds = Duration.between(first.time(), fall.time()).toMillis() / 1000.0;
    return first.origin().sensor() != null
        && incident.sightings().stream().noneMatch(it -> it.sensorId().equals(fall.sensorId()))
        && apartSeconds > -SAME_FALL_SECONDS
        && apartSeconds - secondsSinceImpact(fall) < SAME_FALL_SECONDS;
  }

  private static double secondsSinceImpact(Alert fall) {
    Double impactT = fall.decision().impactT();
    return fall.origin().behindSeconds() + (impactT == null ? 0 : fall.decision().t() - impactT);
  }

  /**
   * Whether one sensor's recovery is the resident's. It is not while another that they wear says
   * that they are down, or if it may come from a spare in a carer's hand.
   */
  boolean believes(Alert recovery) {
    ResidentSensors all = wearers.sensors(recovery.resident());
    return !all.without(recovery.sensorId().name()).seenDown()
        && store.downAfter(recovery.resident()).stream()
            .filter(Incident::unattended)
            .allMatch(fall -> fall.sightings().stream().anyMatch(it -> upAgain(it, recovery, all)));
  }

  /** A sensor that is not known, or is no longer in the config, may be the same under a new id. */
  private static boolean upAgain(Alert sighting, Alert recovery, ResidentSensors all) {
    return !sighting.origin().sensorNotWorn()
        && (sighting.sensorId().equals(recovery.sensorId())
            || all.named(sighting.sensorId().name()).filter(WearerStatus::down).isEmpty());
  }

  /**
   * Once the falls are attended and closed, the resident may have been given another sensor, which
   * never saw them. Call it each second.
   */
  void forgetAttendedFalls() {
    long now = updater.clocks().steadyMs();
    Set<String> up =
        store.down().stream().filter(this::upByOtherSensors).collect(Collectors.toSet());
    seenUpSinceMs.keySet().retainAll(up);
    for (String resident : up) {
      if (now - seenUpSinceMs.computeIfAbsent(resident, absent -> now) >= ALERT_ARRIVES_MS) {
        store.gotUp(resident);
        wearers.gotUp(resident);
      }
    }
  }

  private boolean upByOtherSensors(String resident) {
    ResidentSensors all = wearers.sensors(resident);
    return all.watched()
        && !all.seenDown()
        && store.downAfter(resident).stream()
            .allMatch(fall -> fall.is(IncidentState.RESOLVED) && !fall.unattended());
  }
}

package org.fallgate.gateway.sensor.input;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.reload.LiveRules;
import org.fallgate.rules.InputReaders;

/** Which inputs each resident's rules read, from one reload to the next. Event loop only. */
public final class RunningReaders {
  private final LiveRules rules;
  private final Map<String, InputReaders> byResident = new HashMap<>();
  private Map<SensorId, WearerSetup> setups = Map.of();

  public RunningReaders(LiveRules rules) {
    this.rules = rules;
  }

  /** A resident who has just left the config keeps what they had, until their inputs go too. */
  public InputReaders of(String resident) {
    // Each reload makes a new map, even an equal one, once its rules have been compiled.
    if (setups != rules.setups()) {
      setups = rules.setups();
      Map<String, InputReaders> byProfile = new HashMap<>();
      setups.forEach(
          (id, setup) ->
              byResident.put(
                  id.resident(), byProfile.computeIfAbsent(setup.profile(), this::read)));
    }
    return byResident.getOrDefault(resident, new InputReaders(List.of()));
  }

  private InputReaders read(String profile) {
    return new InputReaders(rules.detectors().rules(profile).files());
  }
}

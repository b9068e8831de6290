package org.fallgate.gateway.care;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.fallgate.gateway.detection.WearerMemory;
import org.fallgate.gateway.detection.live.WearerMemories;
import org.fallgate.gateway.storage.IncidentStore;

/** Keeps what each device has learned of its wearer in the database. Any thread may call. */
final class StoredMemories implements WearerMemories {
  private static final String STATE = "devices";

  /** Format 4 kept one memory for each resident. It goes to the first of their sensors. */
  private static final String FORMAT_4_STATE = "wearer";

  /** For each resident. Devices that were replaced long ago are forgotten. */
  private static final int MOST_DEVICES = 16;

  record Devices(Map<String, WearerMemory> byDevice) {
    Devices {
      byDevice = Map.copyOf(byDevice);
    }

    Devices with(String device, WearerMemory memory) {
      Map<String, WearerMemory> all = new HashMap<>(byDevice);
      all.remove(device);
      if (all.size() >= MOST_DEVICES) {
        all.values()
            .remove(
                Collections.min(
                    all.values(), Comparator.comparingLong(WearerMemory::savedEpochMs)));
      }
      all.put(device, memory);
      return new Devices(all);
    }
  }

  private final Map<String, Devices> latest = new ConcurrentHashMap<>();
  private final Map<String, WearerMemory> unclaimed = new ConcurrentHashMap<>();
  private final CareThread thread;
  private final IncidentStore store;

  StoredMemories(CareThread thread, IncidentStore store) {
    this.thread = thread;
    this.store = store;
  }

  /** On the incident thread, once the database is open. */
  void recover() {
    latest.putAll(store.states(STATE, Devices.class));
    unclaimed.putAll(store.states(FORMAT_4_STATE, WearerMemory.class));
    unclaimed.keySet().removeAll(latest.keySet());
  }

  @Override
  public Optional<WearerMemory> recall(String resident, String device) {
    WearerMemory old = unclaimed.remove(resident);
    if (old != null) {
      keep(resident, device, old);
    }
    return Optional.ofNullable(latest.get(resident)).map(it -> it.byDevice.get(device));
  }

  @Override
  public void keep(String resident, String device, WearerMemory memory) {
    latest.compute(
        resident, (id, old) -> (old == null ? new Devices(Map.of()) : old).with(device, memory));
    // It begins no commit, so that a fall that follows shares one with it.
    thread.runUnsettled(
        () ->
            Optional.ofNullable(latest.get(resident))
                .ifPresent(it -> store.putState(resident, STATE, it)));
  }

  void forget(String resident) {
    latest.remove(resident);
    unclaimed.remove(resident);
  }
}

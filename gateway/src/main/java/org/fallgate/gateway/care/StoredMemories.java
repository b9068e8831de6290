package org.fallgate.gateway.care;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.fallgate.gateway.detection.WearerMemory;
import org.fallgate.gateway.detection.live.WearerMemories;
import org.fallgate.gateway.storage.IncidentStore;

/** Keeps what is known of each wearer in the database. Any thread may call. */
final class StoredMemories implements WearerMemories {
  private static final String STATE = "wearer";

  private final Map<String, WearerMemory> latest = new ConcurrentHashMap<>();
  private final CareThread thread;
  private final IncidentStore store;

  StoredMemories(CareThread thread, IncidentStore store) {
    this.thread = thread;
    this.store = store;
  }

  /** On the incident thread, once the database is open. */
  void recover() {
    latest.putAll(store.states(STATE, WearerMemory.class));
  }

  @Override
  public Optional<WearerMemory> recall(String resident) {
    return Optional.ofNullable(latest.get(resident));
  }

  @Override
  public void keep(String resident, WearerMemory memory) {
    latest.put(resident, memory);
    // It begins no commit, so that a fall that follows shares one with it.
    thread.runUnsettled(() -> store.putState(resident, STATE, memory));
  }

  void forget(String resident) {
    latest.remove(resident);
  }
}

package org.fallgate.gateway.storage;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.incident.Floor;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.IncidentState;
import org.jspecify.annotations.Nullable;

/**
 * Incidents, clips, unsent messages and small named states. All that an alert needs is in memory,
 * so only questions about the past wait for the disk. Owned by the incident thread.
 */
public final class IncidentStore {
  private static final int MAX_UNSAVED_INCIDENTS = 2000;
  private static final int MAX_UNSAVED_CLIPS = 50;
  private static final int MAX_DOWN_AFTER = 50;

  /** The state that lists the falls from which a resident has not got up. */
  private static final String DOWN_AFTER = "down_after";

  private record Loaded(int generation, Changes current, List<IncidentRow> downAfter) {}

  private final Supplier<Config> config;
  private final AsyncStorage disk;
  private final CommitQueue commits;
  private final Clocks clocks;
  private final Map<String, Incident> unresolved = new LinkedHashMap<>();
  private final Map<String, List<Incident>> downAfter = new HashMap<>();
  private final Map<String, Message> unsent = new LinkedHashMap<>();
  private final Map<CommitQueue.StateKey, String> states = new HashMap<>();
  private final List<String> lost = new ArrayList<>();
  private int generation;

  public IncidentStore(
      Supplier<Config> config, AsyncStorage disk, CommitQueue commits, Clocks clocks) {
    this.config = config;
    this.disk = disk;
    this.commits = commits;
    this.clocks = clocks;
  }

  /**
   * Squares memory with a file that has just been opened: at a start, after damage, or when the
   * disk is back. Gives the unsent messages that only the file knew, or nothing if no file is new.
   */
  public CompletableFuture<Optional<List<Message>>> recover() {
    int known = generation;
    return disk.submit(storage -> storage.read(db -> load(db, storage.generation(), known)))
        .thenApply(loaded -> loaded.flatMap(it -> it).map(this::merge));
  }

  private static Optional<Loaded> load(Database database, int generation, int known)
      throws SQLException {
    if (generation == known) {
      return Optional.empty();
    }
    String named =
        """
        WHERE id IN (
          SELECT listed.value FROM state, json_each(iif(json_valid(document), document, '[]')) listed
          WHERE name = ?)
        ORDER BY rowid
        """;
    return Optional.of(
        new Loaded(
            generation,
            Changes.current(database),
            IncidentRow.select(database, named, DOWN_AFTER)));
  }

  private List<Message> merge(Loaded loaded) {
    generation = loaded.generation;
    unresolved().forEach(this::put);
    unsent.forEach((id, message) -> commits.messages.put(id, Optional.of(message)));
    states.forEach(commits.states::put);
    for (Incident fall : read(loaded.current.incidents())) {
      if (!fall.is(IncidentState.RESOLVED)) {
        unresolved.put(fall.id(), fall);
      }
    }
    for (Incident fall : read(loaded.downAfter)) {
      if (!states.containsKey(new CommitQueue.StateKey(fall.resident(), DOWN_AFTER))) {
        downAfter.computeIfAbsent(fall.resident(), key -> new ArrayList<>()).add(fall);
      }
    }
    for (Changes.StateRow row : loaded.current.states()) {
      states.putIfAbsent(new CommitQueue.StateKey(row.resident(), row.name()), row.document());
    }
    List<Message> found = new ArrayList<>();
    loaded.current.messages().forEach((id, json) -> recoverMessage(id, json).ifPresent(found::add));
    reportLosses();
    return found;
  }

  private Optional<Message> recoverMessage(String id, String json) {
    if (commits.messages.values().containsKey(id)) {
      return Optional.empty();
    }
    Optional<Message> message = Json.tryRead(json, Message.class).filter(it -> isWhole(it, id));
    if (message.isPresent()) {
      unsent.put(id, message.get());
    } else {
      lost.add("an unsent message");
      commits.messages.put(id, Optional.empty());
    }
    return message;
  }

  private static boolean isWhole(Message it, String id) {
    return id.equals(it.id())
        && Stream.of(it.channel(), it.news(), it.urgency(), it.title(), it.text())
            .allMatch(Objects::nonNull);
  }

  /** Oldest first. */
  public List<Incident> unresolved() {
    return List.copyOf(unresolved.values());
  }

  /** Oldest first, even if one has opened again. */
  public List<Incident> unresolved(String resident) {
    return unresolved.values().stream()
        .filter(it -> it.resident().equals(resident))
        .sorted(Comparator.comparingLong(it -> -it.escalation().elapsedMs(0)))
        .toList();
  }

  /** The falls that a resident has not got up from, resolved or not, oldest first. */
  public List<Incident> downAfter(String resident) {
    return List.copyOf(downAfter.getOrDefault(resident, List.of()));
  }

  /** The residents who have not got up from a fall. */
  public Set<String> down() {
    return Set.copyOf(downAfter.keySet());
  }

  public Floor floor(String resident) {
    List<Incident> falls = downAfter(resident);
    if (falls.stream().allMatch(Incident::markedFalse)) {
      return Floor.UP;
    }
    return falls.stream().anyMatch(Incident::unattended) ? Floor.UNREACHED : Floor.REACHED;
  }

  public void wentDown(Incident fall) {
    List<Incident> falls = downAfter.computeIfAbsent(fall.resident(), key -> new ArrayList<>());
    falls.add(fall);
    if (falls.size() > MAX_DOWN_AFTER) {
      falls.remove(falls.stream().filter(it -> !it.unattended()).findFirst().orElse(falls.get(0)));
    }
    putState(fall.resident(), DOWN_AFTER, falls.stream().map(Incident::id).toList());
  }

  public void gotUp(String resident) {
    downAfter.remove(resident);
    putState(resident, DOWN_AFTER, List.of());
  }

  public void put(Incident incident) {
    commits.incidents.put(incident.id(), incident);
    if (incident.is(IncidentState.RESOLVED)) {
      unresolved.remove(incident.id());
    } else {
      unresolved.put(incident.id(), incident);
    }
    Set<String> unsaved = commits.incidents.values().keySet();
    if (unsaved.size() > MAX_UNSAVED_INCIDENTS) {
      unsaved.stream()
          .filter(id -> !unresolved.containsKey(id))
          .findFirst()
          .ifPresent(unsaved::remove);
    }
  }

  public void putClip(String incident, Clip clip) {
    commits.clips.put(incident, clip.encode());
    Set<String> unsaved = commits.clips.values().keySet();
    if (unsaved.size() > MAX_UNSAVED_CLIPS) {
      unsaved.remove(unsaved.iterator().next());
    }
  }

  public void put(Message message) {
    unsent.put(message.id(), message);
    commits.messages.put(message.id(), Optional.of(message));
  }

  public void remove(Message message) {
    unsent.remove(message.id());
    commits.messages.put(message.id(), Optional.empty());
  }

  public void putState(String resident, String name, Object value) {
    CommitQueue.StateKey key = new CommitQueue.StateKey(resident, name);
    String json = Json.write(value);
    if (!json.equals(states.put(key, json))) {
      commits.states.put(key, json);
    }
  }

  /** The states of one name, by resident. One that cannot be read is reported and left out. */
  public <T> Map<String, T> states(String name, Class<T> type) {
    Map<String, T> found = new HashMap<>();
    states.forEach(
        (key, json) -> {
          if (key.name().equals(name)) {
            Json.tryRead(json, type)
                .ifPresentOrElse(
                    value -> found.put(key.resident(), value),
                    () -> lost.add("the saved " + name + " state " + key.resident()));
          }
        });
    reportLosses();
    return found;
  }

  /** An incident that is unresolved or unsaved, or that its resident is still down after. */
  public Optional<Incident> inMemory(String id) {
    return Optional.ofNullable(unresolved.getOrDefault(id, commits.incidents.values().get(id)))
        .or(
            () ->
                downAfter.values().stream()
                    .flatMap(List::stream)
                    .filter(fall -> fall.id().equals(id))
                    .findFirst());
  }

  /** The incidents whose rows may be missing or out of date. */
  public List<Incident> newerThanDisk() {
    return Stream.concat(unresolved.values().stream(), commits.incidents.values().values().stream())
        .toList();
  }

  public CompletableFuture<Optional<Incident>> find(String id) {
    Optional<Incident> known = inMemory(id);
    return known.isPresent()
        ? CompletableFuture.completedFuture(known)
        : select("WHERE id = ?", id).thenApply(found -> inMemory(id).or(found.stream()::findFirst));
  }

  public CompletableFuture<Optional<Clip>> clip(String id) {
    byte[] unsaved = commits.clips.values().get(id);
    if (unsaved != null) {
      return CompletableFuture.completedFuture(Optional.of(Clip.decode(unsaved)));
    }
    String sql = "SELECT samples FROM clip WHERE incident = ?";
    return disk.read(db -> db.query(row -> Clip.decode(row.getBytes(1)), sql, id))
        .thenApply(rows -> rows.flatMap(list -> list.stream().findFirst()));
  }

  /** Newest first. */
  public CompletableFuture<List<Incident>> list(IncidentQuery query) {
    String clauses =
        """
        WHERE ?1 IN ('', resident) AND ?3 IN ('', state) AND time_ms < ?4
          AND (?2 IN ('', type) OR (?2 = ?6 AND type <> 'near_fall'))
          AND (?7 IS NULL OR EXISTS (
            SELECT 1 FROM json_each(?7) WHERE key = resident
              AND (state <> 'resolved' OR ifnull(resident_name, value) = value)))
        ORDER BY time_ms DESC, rowid DESC LIMIT ?5
        """;
    return select(
            clauses,
            query.resident(),
            query.type(),
            query.state(),
            query.beforeEpochMs(),
            query.limit(),
            IncidentQuery.CALLS,
            query.scope().json())
        .thenApply(
            stored ->
                Stream.of(stored, newerThanDisk())
                    .flatMap(Collection::stream)
                    .distinct()
                    .filter(query::matches)
                    .sorted(Comparator.comparing(Incident::time).reversed())
                    .limit(query.limit())
                    .toList());
  }

  /** Drops a resident from memory, and leaves the disk to {@link Housekeeping#erase}. */
  public void forget(String resident) {
    downAfter.remove(resident);
    Stream.of(unresolved, commits.incidents.values())
        .forEach(map -> map.values().removeIf(incident -> incident.resident().equals(resident)));
    Stream.of(states, commits.states.values())
        .forEach(map -> map.keySet().removeIf(key -> key.resident().equals(resident)));
  }

  private CompletableFuture<List<Incident>> select(String clauses, @Nullable Object... arguments) {
    return disk.read(db -> IncidentRow.select(db, clauses, arguments))
        .thenApply(
            rows -> {
              List<Incident> found = read(rows.orElse(List.of()));
              reportLosses();
              return found;
            });
  }

  /** What is in memory is newer than its row. A damaged row is mended, so it is reported once. */
  private List<Incident> read(List<IncidentRow> rows) {
    return rows.stream().map(row -> inMemory(row.id()).orElseGet(() -> read(row))).toList();
  }

  private Incident read(IncidentRow row) {
    int lostBefore = lost.size();
    Incident incident = row.read(config.get(), clocks, lost::add);
    boolean needsItsZone = row.residentName() == null && !incident.is(IncidentState.RESOLVED);
    if (lost.size() > lostBefore || needsItsZone) {
      put(incident);
    }
    return incident;
  }

  private void reportLosses() {
    if (!lost.isEmpty()) {
      String more = lost.size() > 3 ? "; and " + (lost.size() - 3) + " more" : "";
      String text =
          "Lost: " + lost.stream().limit(3).collect(Collectors.joining("; ")) + more + ".";
      lost.clear();
      disk.run(storage -> storage.damaged(text));
    }
  }
}

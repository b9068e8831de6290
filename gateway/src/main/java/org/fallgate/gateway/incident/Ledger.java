package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.delivery.Message;

/**
 * Incidents, clips and unsent messages. Changes gather in memory and are written in one
 * transaction; while the disk refuses them they stay in memory, and reads still see them. Owned by
 * the incident thread.
 */
final class Ledger {
  private static final int MAX_UNWRITTEN_INCIDENTS = 2000;
  private static final int MAX_UNWRITTEN_CLIPS = 50;
  private static final String SELECT = "SELECT document, escalation FROM incident ";

  private final Storage storage;
  private final Clocks clocks;
  private final Map<String, Incident> unresolved = new LinkedHashMap<>();
  private final Map<String, Message> unsent = new LinkedHashMap<>();
  private final Map<String, Incident> changed = new LinkedHashMap<>();
  private final Map<String, byte[]> newClips = new LinkedHashMap<>();
  private final Map<String, Message> newMessages = new LinkedHashMap<>();
  private final Set<String> sentMessages = new HashSet<>();
  private int generation;

  Ledger(Storage storage, Clocks clocks) {
    this.storage = storage;
    this.clocks = clocks;
  }

  /**
   * Squares memory with a file that has just been opened: at a start, after damage, or when the
   * disk is back. Returns the unsent messages that only the file knew.
   */
  List<Message> recover() {
    List<Message> found = new ArrayList<>();
    storage.read(
        database -> {
          if (generation == storage.generation()) {
            return false;
          }
          List<Incident> incidents =
              database.query(this::incident, SELECT + "WHERE state <> 'resolved' ORDER BY rowid");
          List<Message> messages =
              database.query(
                  row -> Json.read(row.getString(1), Message.class),
                  "SELECT message FROM outbox ORDER BY rowid");
          generation = storage.generation();
          changed.putAll(unresolved);
          newMessages.putAll(unsent);
          incidents.stream()
              .filter(incident -> !changed.containsKey(incident.id()))
              .forEach(incident -> unresolved.put(incident.id(), incident));
          for (Message message : messages) {
            if (!sentMessages.contains(message.id())
                && unsent.putIfAbsent(message.id(), message) == null) {
              found.add(message);
            }
          }
          return true;
        });
    return found;
  }

  /** Oldest first. */
  List<Incident> unresolved() {
    return List.copyOf(unresolved.values());
  }

  void put(Incident incident) {
    changed.put(incident.id(), incident);
    if (incident.is(Incident.RESOLVED)) {
      unresolved.remove(incident.id());
    } else {
      unresolved.put(incident.id(), incident);
    }
    if (changed.size() > MAX_UNWRITTEN_INCIDENTS) {
      changed.keySet().stream()
          .filter(id -> !unresolved.containsKey(id))
          .findFirst()
          .ifPresent(changed::remove);
    }
  }

  void putClip(String incident, byte[] samples) {
    newClips.put(incident, samples);
    if (newClips.size() > MAX_UNWRITTEN_CLIPS) {
      newClips.remove(newClips.keySet().iterator().next());
    }
  }

  void put(Message message) {
    unsent.put(message.id(), message);
    newMessages.put(message.id(), message);
  }

  void remove(Message message) {
    unsent.remove(message.id());
    if (newMessages.remove(message.id()) == null) {
      sentMessages.add(message.id());
    }
  }

  /** Writes what has changed, if the disk allows. */
  void commit() {
    boolean clean =
        changed.isEmpty() && newClips.isEmpty() && newMessages.isEmpty() && sentMessages.isEmpty();
    if (!clean && storage.write(this::write)) {
      changed.clear();
      newClips.clear();
      newMessages.clear();
      sentMessages.clear();
    }
  }

  private boolean write(Database database) throws SQLException {
    for (Incident incident : changed.values()) {
      database.update(
          """
          INSERT INTO incident VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET
            state = excluded.state, marked_false = excluded.marked_false,
            document = excluded.document, escalation = excluded.escalation
          """,
          incident.id(),
          incident.resident(),
          incident.type(),
          incident.state(),
          incident.time().toEpochMilli(),
          incident.markedFalse(),
          Json.write(incident.stored()),
          Json.write(incident.escalation().save(clocks.steadyMs(), clocks.wall().millis())));
    }
    for (Map.Entry<String, byte[]> clip : newClips.entrySet()) {
      database.update(
          "INSERT OR REPLACE INTO clip SELECT id, ? FROM incident WHERE id = ?",
          clip.getValue(),
          clip.getKey());
    }
    for (Message message : newMessages.values()) {
      database.update(
          "INSERT OR IGNORE INTO outbox VALUES (?, ?)", message.id(), Json.write(message));
    }
    for (String id : sentMessages) {
      database.update("DELETE FROM outbox WHERE id = ?", id);
    }
    return true;
  }

  Optional<Incident> find(String id) {
    return Optional.ofNullable(unresolved.getOrDefault(id, changed.get(id)))
        .or(() -> first(storage.read(db -> db.query(this::incident, SELECT + "WHERE id = ?", id))));
  }

  Optional<byte[]> clip(String id) {
    String sql = "SELECT samples FROM clip WHERE incident = ?";
    return Optional.ofNullable(newClips.get(id))
        .or(() -> first(storage.read(db -> db.query(row -> row.getBytes(1), sql, id))));
  }

  private static <T> Optional<T> first(Optional<List<T>> rows) {
    return rows.flatMap(list -> list.stream().findFirst());
  }

  /** Newest first. */
  List<Incident> list(Incidents.Query query) {
    String sql =
        SELECT
            + """
            WHERE ?1 IN ('', resident) AND ?2 IN ('', type) AND ?3 IN ('', state) AND time_ms < ?4
            ORDER BY time_ms DESC, rowid DESC LIMIT ?5
            """;
    Object[] arguments = {
      query.resident(), query.type(), query.state(), query.beforeEpochMs(), query.limit()
    };
    Map<String, Incident> found = new LinkedHashMap<>();
    storage
        .read(database -> database.query(this::incident, sql, arguments))
        .ifPresent(rows -> rows.forEach(incident -> found.put(incident.id(), incident)));
    found.putAll(unresolved);
    found.putAll(changed);
    return found.values().stream()
        .filter(query::matches)
        .sorted(Collections.reverseOrder(Comparator.comparing(Incident::time)))
        .limit(query.limit())
        .toList();
  }

  /** Removes a resident's incidents, clips and days. False means that the disk refused. */
  boolean erase(String resident) {
    commit();
    boolean erased =
        storage.write(
            database ->
                database.update("DELETE FROM incident WHERE resident = ?", resident)
                    + database.update("DELETE FROM day WHERE resident = ?", resident));
    if (erased) {
      unresolved.values().removeIf(incident -> incident.resident().equals(resident));
      changed.values().removeIf(incident -> incident.resident().equals(resident));
    }
    return erased && storage.read(Database::shrink).isPresent();
  }

  private Incident incident(ResultSet row) throws SQLException {
    Escalation.Saved saved = Json.read(row.getString(2), Escalation.Saved.class);
    return new Incident(
        Json.read(row.getString(1), ObjectNode.class),
        Escalation.resume(saved, clocks.steadyMs(), clocks.wall().millis()));
  }
}

package org.fallgate.gateway.storage;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;

/**
 * Keeps the database within its age and size; an unresolved incident is never pruned. It works in
 * small slices, each of which queues behind whatever else wants the disk, so a commit never waits
 * for more than one. Owned by the incident thread.
 */
public final class Housekeeping {
  public static final int SLICE_ROWS = 50;

  /** What goes when the file is too large, least missed first. */
  private static final List<String> SACRIFICES =
      List.of(
          oldestClips("state = 'resolved' AND type = 'near_fall'", 4),
          oldestAlerts("true"),
          oldestCover("true"),
          oldestClips("state = 'resolved'", 4),
          oldestIncidents("type = 'near_fall'"),
          oldestIncidents("true"),
          oldestClips("true", 1));

  private final AsyncStorage disk;
  private final Clocks clocks;
  private boolean busy;
  private boolean ageDue;

  public Housekeeping(AsyncStorage disk, Clocks clocks) {
    this.disk = disk;
    this.clocks = clocks;
  }

  private static String oldestClips(String which, int count) {
    return """
        DELETE FROM clip WHERE incident IN (
          SELECT id FROM clip CROSS JOIN incident ON clip.incident = id WHERE %s
          ORDER BY time_ms LIMIT %d)
        """
        .formatted(which, count);
  }

  private static String oldestIncidents(String which) {
    return """
        DELETE FROM incident WHERE rowid IN (
          SELECT rowid FROM incident WHERE state = 'resolved' AND %s ORDER BY time_ms LIMIT %d)
        """
        .formatted(which, SLICE_ROWS);
  }

  private static String oldestCover(String which) {
    return "DELETE FROM cover WHERE id IN (SELECT id FROM cover WHERE %s ORDER BY end_ms LIMIT %d)"
        .formatted(which, SLICE_ROWS);
  }

  private static String oldestAlerts(String which) {
    return "DELETE FROM alert WHERE id IN (SELECT id FROM alert WHERE %s ORDER BY time_ms LIMIT %d)"
        .formatted(which, SLICE_ROWS);
  }

  /** Has the next round remove what is too old as well. */
  public void includeAge() {
    ageDue = true;
  }

  /** Begins a round, unless the last is still going on. It writes nothing if all is in bounds. */
  public void round(Config.Retention limits) {
    if (busy) {
      return;
    }
    Deque<Database.Work<Boolean>> jobs = new ArrayDeque<>();
    if (ageDue) {
      Instant cutOff = clocks.now().minus(Duration.ofDays(limits.days()));
      String date = LocalDate.ofInstant(cutOff, ZoneOffset.UTC).toString();
      jobs.add(db -> db.update(oldestIncidents("time_ms < ?"), cutOff.toEpochMilli()) > 0);
      jobs.add(db -> db.update(oldestAlerts("time_ms < ?"), cutOff.toEpochMilli()) > 0);
      jobs.add(db -> db.update(oldestCover("end_ms < ?"), cutOff.toEpochMilli()) > 0);
      jobs.add(db -> db.update("DELETE FROM day WHERE date < ?", date) > 0);
    }
    for (String sacrifice : SACRIFICES) {
      jobs.add(db -> db.usedBytes() > limits.maxBytes() && db.update(sacrifice) > 0);
    }
    ageDue = false;
    busy = true;
    work(jobs)
        .thenCompose(done -> disk.run(Storage::checkSpace))
        .whenComplete((done, failure) -> busy = false);
  }

  /**
   * Overwrites a resident's incidents, clips, alerts, days and states. False means that the disk
   * refused.
   */
  public CompletableFuture<Boolean> erase(String resident) {
    Deque<Database.Work<Boolean>> jobs = new ArrayDeque<>();
    for (String table : List.of("incident", "alert", "day", "cover", "state")) {
      String sql =
          "DELETE FROM %1$s WHERE rowid IN (SELECT rowid FROM %1$s WHERE resident = ? LIMIT ?)"
              .formatted(table);
      jobs.add(db -> db.update(sql, resident, SLICE_ROWS) > 0);
    }
    return work(jobs);
  }

  /** Format 4 stored no names. Its rows belong to whoever has their id at the upgrade. */
  public void nameOldRows(Config config) {
    String names =
        Json.write(
            config.residents().stream()
                .collect(Collectors.toMap(Config.Resident::id, Config.Resident::name)));
    Deque<Database.Work<Boolean>> jobs = new ArrayDeque<>();
    for (String table : List.of("incident", "alert", "day")) {
      String sql =
          """
          UPDATE %1$s
          SET resident_name = coalesce((SELECT value FROM json_each(?) WHERE key = resident), resident)
          WHERE rowid IN (SELECT rowid FROM %1$s WHERE resident_name IS NULL LIMIT ?)
          """
              .formatted(table);
      jobs.add(db -> db.update(sql, names, 4 * SLICE_ROWS) > 0);
    }
    work(jobs);
  }

  /** Repeats each job until it says that it did nothing. Gives false if any of it failed. */
  private CompletableFuture<Boolean> work(Deque<Database.Work<Boolean>> jobs) {
    jobs.add(Database::shrinkALittle);
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    slice(jobs, done);
    return done;
  }

  private void slice(Deque<Database.Work<Boolean>> jobs, CompletableFuture<Boolean> done) {
    Database.Work<Boolean> job = jobs.peek();
    if (job == null) {
      disk.ask(Storage::checkpoint, false).thenAccept(done::complete);
      return;
    }
    disk.ask(storage -> storage.change(job), Optional.<Boolean>empty())
        .thenAccept(
            more -> {
              if (more.isEmpty()) {
                done.complete(false);
                return;
              }
              if (!more.get()) {
                jobs.remove();
              }
              slice(jobs, done);
            });
  }
}

package org.fallgate.gateway.storage;

import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.Mobility;

/** What is stored of each resident's local days. Incident thread. */
public record DayTable(AsyncStorage disk, Supplier<Config> config) {

  /**
   * @param name the resident's on that day
   * @param seconds for how long their sensor was worn and reporting
   */
  public record Day(
      String resident, String name, LocalDate date, double seconds, Mobility mobility) {}

  /** Adds these to what is stored of the same days. Completes with false when the disk refused. */
  public CompletableFuture<Boolean> add(List<Day> days) {
    return disk.write(database -> add(days, database));
  }

  static boolean add(List<Day> days, Database database) throws SQLException {
    for (Day day : days) {
      database.update(
          """
          INSERT INTO day VALUES (?1, ?2, max(0, ?3), 0, ?4, max(0, ?5), max(0, ?6), max(0, ?7), max(0, ?8), ?9, max(0, ?10))
          ON CONFLICT DO UPDATE SET
            covered_seconds = max(0, covered_seconds + ?3), resident_name = ?4,
            measured_seconds = max(0, measured_seconds + ?5), steps = max(0, steps + ?6),
            walking_seconds = max(0, walking_seconds + ?7), paced_steps = max(0, paced_steps + ?8),
            longest_walk_seconds = max(longest_walk_seconds, ?9), lying_seconds = max(0, lying_seconds + ?10)
          """,
          day.resident,
          day.date.toString(),
          day.seconds,
          day.name,
          day.mobility.watchedS(),
          day.mobility.steps(),
          day.mobility.walkingS(),
          day.mobility.pacedSteps(),
          day.mobility.longestWalkS(),
          day.mobility.lyingS());
    }
    return true;
  }

  /**
   * Both days are included, and an empty {@code resident} is everyone. Empty if it cannot be read.
   */
  public CompletableFuture<Optional<List<Day>>> between(
      String resident, LocalDate from, LocalDate to) {
    Config now = config.get();
    Database.Row<Day> day =
        row ->
            new Day(
                row.getString("resident"),
                Objects.requireNonNullElse(
                    row.getString("resident_name"), now.nameOf(row.getString("resident"))),
                LocalDate.parse(row.getString("date")),
                row.getDouble("covered_seconds"),
                new Mobility(
                    row.getDouble("measured_seconds"),
                    row.getDouble("steps"),
                    row.getDouble("walking_seconds"),
                    row.getDouble("paced_steps"),
                    row.getDouble("longest_walk_seconds"),
                    row.getDouble("lying_seconds")));
    String sql = "SELECT * FROM day WHERE ?1 IN ('', resident) AND date BETWEEN ?2 AND ?3";
    return disk.read(db -> db.query(day, sql, resident, from.toString(), to.toString()));
  }
}

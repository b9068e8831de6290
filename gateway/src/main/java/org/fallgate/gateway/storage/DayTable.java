package org.fallgate.gateway.storage;

import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.fallgate.gateway.config.Config;

/** What is stored of each resident's local days. Incident thread. */
public record DayTable(AsyncStorage disk, Supplier<Config> config) {

  /**
   * @param name the resident's on that day
   * @param seconds for how long their sensor was worn and reporting
   * @param riseTold people were told of a rise in near-falls
   */
  public record Day(
      String resident, String name, LocalDate date, double seconds, boolean riseTold) {}

  /** Adds these to what is stored of the same days. Completes with false when the disk refused. */
  public CompletableFuture<Boolean> add(List<Day> days) {
    return disk.write(database -> add(days, database));
  }

  static boolean add(List<Day> days, Database database) throws SQLException {
    for (Day day : days) {
      database.update(
          """
          INSERT INTO day VALUES (?1, ?2, max(0, ?3), ?4, ?5) ON CONFLICT DO UPDATE SET
            covered_seconds = max(0, covered_seconds + ?3), rise_told = rise_told OR ?4, resident_name = ?5
          """,
          day.resident,
          day.date.toString(),
          day.seconds,
          day.riseTold,
          day.name);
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
                row.getBoolean("rise_told"));
    String sql = "SELECT * FROM day WHERE ?1 IN ('', resident) AND date BETWEEN ?2 AND ?3";
    return disk.read(db -> db.query(day, sql, resident, from.toString(), to.toString()));
  }
}

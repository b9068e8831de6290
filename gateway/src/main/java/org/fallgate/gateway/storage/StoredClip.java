package org.fallgate.gateway.storage;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import java.util.function.Consumer;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Pipeline;
import org.jspecify.annotations.Nullable;

/**
 * An incident's motion, read from outside the gateway.
 *
 * @param sensor the one whose motion it is
 * @param verdict what a carer marked it as, if anyone did
 * @param decision the one that opened the incident; null if its record is damaged
 */
public record StoredClip(
    String incident,
    SensorId sensor,
    Instant time,
    @Nullable String verdict,
    @Nullable Decision decision,
    Clip clip) {

  private static final DateTimeFormatter WHEN = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm");

  /** Clips start about this long before their incident. */
  private static final long LEAD_IN_S = 10;

  public String resident() {
    return sensor.resident();
  }

  /** As people tell it from others. */
  public String title(ZoneId zone) {
    String marked = verdict == null ? "" : ", marked " + verdict;
    return "%s, %s%s (%s)".formatted(sensor, WHEN.format(time.atZone(zone)), marked, incident);
  }

  /** Plays it to a fresh wearer, at its own time of day. */
  public void playTo(Pipeline pipeline, ZoneId zone) {
    pipeline.startAt(LocalDateTime.ofInstant(time, zone).minusSeconds(LEAD_IN_S));
    clip.playTo(pipeline, decision);
  }

  /** Hands over every clip, oldest first. It only reads, so the gateway may be running. */
  public static void forEach(Path dataDir, Consumer<StoredClip> sink) {

    Path file = dataDir.resolve(Database.FILE_NAME);
    if (Files.notExists(file)) {
      return;
    }
    String sql =
        """
        SELECT id, resident, time_ms, iif(json_valid(document), document ->> 'verdict', NULL),
          ifnull(iif(json_valid(document), document -> 'alert', NULL), 'null'), samples
        FROM incident JOIN clip ON clip.incident = incident.id ORDER BY time_ms
        """;
    try (Database database = Database.openToRead(file)) {
      database.query(
          row -> {
            Optional<Alert> alert = Json.tryRead(row.getString(5), Alert.class);
            sink.accept(
                new StoredClip(
                    row.getString(1),
                    alert
                        .map(Alert::sensorId)
                        .orElse(new SensorId(row.getString(2), SensorId.MAIN)),
                    Instant.ofEpochMilli(row.getLong(3)),
                    row.getString(4),
                    alert.map(Alert::decision).orElse(null),
                    Clip.decode(row.getBytes(6))));
            return true;
          },
          sql);
    } catch (SQLException e) {
      throw new BadInputException(
          file + ": cannot be read (" + e.getMessage() + "); run this as the gateway's user");
    }
  }
}

package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.detection.Decision;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;

/**
 * An incident's motion, read from outside the gateway.
 *
 * @param verdict what a carer marked it as, if anyone did
 */
public record StoredClip(
    String incident, String resident, Instant time, @Nullable String verdict, Clip clip) {

  /** Hands over every clip, oldest first. It only reads, so the gateway may be running. */
  public static void forEach(Path dataDir, Consumer<StoredClip> sink) {
    forEachWithAlert(dataDir, (clip, alert) -> sink.accept(clip));
  }

  /** The same, with the alert that opened each incident; null if its record is damaged. */
  @API(status = API.Status.INTERNAL)
  public static void forEachWithAlert(
      Path dataDir, BiConsumer<StoredClip, @Nullable Decision> sink) {
    Path file = dataDir.resolve(Database.FILE_NAME);
    if (Files.notExists(file)) {
      return;
    }
    SQLiteConfig options = new SQLiteConfig();
    options.setReadOnly(true);
    try (Connection connection = options.createConnection("jdbc:sqlite:" + file.toUri());
        Statement statement = connection.createStatement();
        ResultSet row =
            statement.executeQuery(
                """
                SELECT id, resident, time_ms,
                  CASE WHEN json_valid(document) THEN document ->> 'verdict' END, samples,
                  CASE WHEN json_valid(document) THEN document -> 'alert' END
                FROM incident JOIN clip ON clip.incident = incident.id ORDER BY time_ms
                """)) {
      while (row.next()) {
        sink.accept(
            new StoredClip(
                row.getString(1),
                row.getString(2),
                Instant.ofEpochMilli(row.getLong(3)),
                row.getString(4),
                Clip.decode(row.getBytes(5))),
            decision(row.getString(6)));
      }
    } catch (SQLException e) {
      throw new BadInputException(
          file + ": cannot be read (" + e.getMessage() + "); run this as the gateway's user");
    }
  }

  private static @Nullable Decision decision(@Nullable String alert) {
    try {
      return alert == null ? null : AlertJson.read(Json.read(alert, JsonNode.class)).decision();
    } catch (DateTimeException e) {
      return null;
    }
  }
}

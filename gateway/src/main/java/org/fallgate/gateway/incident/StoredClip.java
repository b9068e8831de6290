package org.fallgate.gateway.incident;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.function.Consumer;
import org.fallgate.gateway.BadInputException;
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
                  CASE WHEN json_valid(document) THEN document ->> 'verdict' END, samples
                FROM incident JOIN clip ON clip.incident = incident.id ORDER BY time_ms
                """)) {
      while (row.next()) {
        sink.accept(
            new StoredClip(
                row.getString(1),
                row.getString(2),
                Instant.ofEpochMilli(row.getLong(3)),
                row.getString(4),
                Clip.decode(row.getBytes(5))));
      }
    } catch (SQLException e) {
      throw new BadInputException(
          file + ": cannot be read (" + e.getMessage() + "); run this as the gateway's user");
    }
  }
}

package org.fallgate.gateway.reload;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.RuleFile;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The rules that last ran, and those before them, as text in the data folder. One writer. */
public final class LastGood {
  private static final Logger LOG = LoggerFactory.getLogger(LastGood.class);

  record Text(String path, String text) {}

  record Stored(Map<String, List<Text>> files, Map<SensorId, WearerSetup> setups) {}

  private final Path newest;
  private final Path previous;

  public LastGood(Path dataDir) {
    newest = dataDir.resolve("rules-last-good.json");
    previous = dataDir.resolve("rules-previous.json");
  }

  /** The newest that ran and is not this one: what the last edit started from. */
  public Optional<Tuning> before(Tuning tuning) {
    return read(newest)
        .filter(stored -> !same(stored, tuning))
        .or(() -> read(previous).filter(stored -> !same(stored, tuning)));
  }

  Optional<Tuning> newest() {
    return read(newest).or(() -> read(previous));
  }

  /** A disk that refuses is no reason to stop detecting. */
  void keep(Tuning tuning) {
    Optional<Tuning> kept = read(newest);
    if (kept.isPresent() && same(kept.get(), tuning)) {
      return;
    }
    Map<String, List<Text>> files = new LinkedHashMap<>();
    tuning
        .files()
        .forEach(
            (profile, all) ->
                files.put(
                    profile,
                    all.stream().map(it -> new Text(it.path().toString(), it.text())).toList()));
    try {
      Path draft = newest.resolveSibling("rules.tmp");
      Files.createDirectories(newest.resolveSibling(""));
      Files.deleteIfExists(draft);
      String json = Json.write(new Stored(files, tuning.setups()));
      Files.writeString(draft, json, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
      if (kept.isPresent()) {
        Files.move(newest, previous, StandardCopyOption.ATOMIC_MOVE);
      }
      Files.move(draft, newest, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      LOG.warn("The rules cannot be kept in {} for the next start: {}", newest, e.toString());
    }
  }

  /** Paths are left out, since they depend on the folder from which a command was run. */
  private static boolean same(Tuning one, Tuning other) {
    return one.setups().equals(other.setups()) && texts(one).equals(texts(other));
  }

  private static Map<String, List<String>> texts(Tuning tuning) {
    Map<String, List<String>> texts = new LinkedHashMap<>();
    tuning
        .files()
        .forEach((name, all) -> texts.put(name, all.stream().map(RuleFile::text).toList()));
    return texts;
  }

  private static Optional<Tuning> read(Path file) {
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try {
      Stored stored = Json.read(Files.readString(file), Stored.class);
      Map<String, List<RuleFile>> files = new LinkedHashMap<>();
      stored.files.forEach(
          (profile, all) ->
              files.put(
                  profile,
                  all.stream().map(it -> new RuleFile(Path.of(it.path), it.text)).toList()));
      return Optional.of(new Tuning(files, new LinkedHashMap<>(stored.setups)));
    } catch (IOException | RuntimeException e) {
      LOG.warn("{} is damaged or cannot be read, and is not used", file);
      return Optional.empty();
    }
  }
}

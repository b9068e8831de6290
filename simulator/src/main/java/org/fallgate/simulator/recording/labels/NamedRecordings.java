package org.fallgate.simulator.recording.labels;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.RecordingFolder;
import org.fallgate.simulator.recording.option.ReadOptions;

/**
 * The recordings that some files and folders stand for, each read as a {@code labels.csv} beside it
 * says. Used by one thread.
 */
public final class NamedRecordings {
  /** {@code name} is the path as the user would type it. */
  public record Entry(String name, Path path, ReadOptions options) {}

  private final ReadOptions given;
  private final Consumer<BadInputException> badRow;
  private final Map<Path, Map<Path, List<ReadOptions>>> rowsByFolder = new HashMap<>();

  /** The {@code given} options win over a row's. */
  public NamedRecordings(ReadOptions given, Consumer<BadInputException> badRow) {
    this.given = given;
    this.badRow = badRow;
  }

  public List<Entry> of(String name) {
    Path path = Path.of(name);
    if (!Files.isDirectory(path)) {
      return entries(name, path);
    }
    Set<Path> found = new TreeSet<>(RecordingFolder.recordingsIn(path));
    Map<Path, List<ReadOptions>> listed = rowsIn(path);
    if (!listed.isEmpty()) {
      found.remove(path);
      Path folder = whole(path);
      found.removeIf(it -> listed.containsKey(whole(it)));
      listed.keySet().forEach(it -> found.add(path.resolve(folder.relativize(it))));
    }
    if (found.isEmpty()) {
      throw new BadInputException(
          name + ": holds no recording; name a folder with CSV files in it");
    }
    return found.stream()
        .flatMap(it -> entries(it.equals(path) ? name : it.toString(), it).stream())
        .toList();
  }

  /** One file may hold several devices, each with a row of its own. */
  private List<Entry> entries(String name, Path path) {
    Path file = whole(path);
    Path folder = file.resolveSibling("");
    List<ReadOptions> rows =
        Stream.concat(Stream.of(rowsIn(folder)), List.copyOf(rowsByFolder.values()).stream())
            .map(it -> it.get(file))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(List.of(ReadOptions.DEFAULT));
    return rows.stream().map(given::or).distinct().map(it -> new Entry(name, path, it)).toList();
  }

  private Map<Path, List<ReadOptions>> rowsIn(Path folder) {
    return rowsByFolder.computeIfAbsent(whole(folder), this::read);
  }

  private Map<Path, List<ReadOptions>> read(Path folder) {
    Map<Path, List<ReadOptions>> rows = new HashMap<>();
    try {
      LabelledFolder.labelsIn(folder)
          .ifPresent(
              labels ->
                  LabelsFile.read(
                      labels,
                      row ->
                          rows.computeIfAbsent(
                                  LabelledFolder.locate(folder, row.label().file(), row.place()),
                                  file -> new ArrayList<>())
                              .add(row.options()),
                      badRow));
    } catch (BadInputException unreadable) {
      badRow.accept(unreadable);
    }
    return rows;
  }

  private static Path whole(Path path) {
    return path.toAbsolutePath().normalize();
  }
}

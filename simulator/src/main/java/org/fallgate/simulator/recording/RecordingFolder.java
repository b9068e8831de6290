package org.fallgate.simulator.recording;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fallgate.simulator.recording.column.MeasuredQuantity;
import org.fallgate.simulator.recording.dataset.Datasets;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.recording.text.Unreadable;

/** Tells the recordings in a folder from the files that only belong to one. */
public final class RecordingFolder {
  private static final Pattern RECORDING =
      Pattern.compile(
          "(?i)(?!labels\\.csv|readme|metadata\\.)[^.].*\\.(csv|tsv|txt|json|zip)(\\.gz)?");
  private static final int MOST_LEVELS = 16;

  private RecordingFolder() {}

  /** At any level, in order of path. A folder with a file for each sensor is one recording. */
  public static List<Path> recordingsIn(Path folder) {
    return recordingsIn(folder, MOST_LEVELS);
  }

  private static List<Path> recordingsIn(Path folder, int levels) {
    try (Stream<Path> listed = Files.list(folder)) {
      List<Path> all = listed.filter(it -> !nameOf(it).startsWith(".")).sorted().toList();
      List<Path> published = Datasets.among(all).stream().map(Trial::path).distinct().toList();
      if (published.isEmpty() && RecordingBundle.isOneRecording(folder)) {
        return List.of(folder);
      }
      List<Path> found = new ArrayList<>(published.isEmpty() ? loose(all) : published);
      for (Path inner : all) {
        if (Files.isDirectory(inner) && levels > 0) {
          found.addAll(recordingsIn(inner, levels - 1));
        }
      }
      return found;
    } catch (IOException e) {
      throw Unreadable.file(folder, e);
    }
  }

  /** The file of a gyroscope is read with that of its accelerometer. */
  private static List<Path> loose(List<Path> all) {
    return all.stream()
        .filter(it -> RECORDING.matcher(nameOf(it)).matches() && Files.isRegularFile(it))
        .filter(it -> !isCompanion(nameOf(it), all))
        .toList();
  }

  private static boolean isCompanion(String name, List<Path> all) {
    MeasuredQuantity own = MeasuredQuantity.ofFile(name);
    return own != null
        && own != MeasuredQuantity.TOTAL
        && SiblingFiles.of(name, all.stream().map(RecordingFolder::nameOf).toList()).stream()
            .anyMatch(it -> MeasuredQuantity.ofFile(it) == MeasuredQuantity.TOTAL);
  }

  private static String nameOf(Path file) {
    return String.valueOf(file.getFileName());
  }
}

package org.fallgate.simulator.recording;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.simulator.recording.dataset.Datasets;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.recording.option.ReadOptions;

/** Reads the recordings that people bring: our CSV, public datasets and exports of phone apps. */
public final class Recordings {
  private Recordings() {}

  /**
   * Recognises a file, zip or folder by its content.
   *
   * @throws BadInputException if it cannot be opened
   */
  public static RecordingFile open(Path path, ReadOptions options) {
    List<Trial> trials = Files.isRegularFile(path) ? Datasets.inFile(path) : List.of();
    Placement wanted = Objects.requireNonNullElse(options.placement(), Placement.WAIST);
    Trial trial =
        trials.stream()
            .filter(candidate -> candidate.placement() == wanted)
            .findFirst()
            .orElse(trials.isEmpty() ? null : trials.get(0));
    return new RecordingFile(path, options, trial);
  }
}

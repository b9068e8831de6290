package org.fallgate.simulator.recording.labels;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.text.Normalizer.Form;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.RecordingFile;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.dataset.Recording;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.recording.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** A folder of recordings in any readable format, with a {@code labels.csv} that lists them. */
final class LabelledFolder {
  private LabelledFolder() {}

  /** The folder's {@code labels.csv}, in any mix of cases; empty if it is not a labelled folder. */
  static Optional<Path> labelsIn(Path folder) {
    if (!Files.isDirectory(folder)) {
      return Optional.empty();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(LabelledFolder::isLabels).sorted().findFirst();
    } catch (IOException e) {
      throw Unreadable.file(folder.toString(), e);
    }
  }

  static boolean isLabels(Path file) {
    return Label.FILE_NAME.equalsIgnoreCase(String.valueOf(file.getFileName()));
  }

  /**
   * A trial for each sound row, in a dataset that is named after the folder.
   *
   * @param badRow hears of each row that is left out
   * @throws BadInputException if the file has no usable header
   */
  static List<Trial> trials(Path labels, Consumer<BadInputException> badRow) {
    Path folder = labels.resolveSibling("");
    String dataset = String.valueOf(folder.toAbsolutePath().normalize().getFileName());
    List<Trial> trials = new ArrayList<>();
    Map<List<Object>, String> listedAt = new HashMap<>();
    LabelsFile.read(
        labels,
        row -> {
          Label label = row.label();
          String place = row.place();
          Path file = locate(folder, label.file(), place);
          String device = String.valueOf(row.options().device());
          String earlier = listedAt.putIfAbsent(List.of(file, label.placement(), device), place);
          if (earlier != null) {
            throw new BadInputException(
                "%s: %s is listed already, at %s; keep one of the rows"
                    .formatted(place, Unreadable.quoted(label.file()), earlier));
          }
          trials.add(trial(dataset, file, row));
        },
        badRow);
    return trials;
  }

  /** macOS stores an accent apart from its letter, and a spreadsheet joins them. */
  static Path locate(Path folder, String name, String place) {
    for (String spelling :
        List.of(name, Normalizer.normalize(name, Form.NFC), Normalizer.normalize(name, Form.NFD))) {
      Path file = resolve(folder, spelling);
      if (file != null && Files.exists(file)) {
        return file;
      }
    }
    throw new BadInputException(
        "%s: there is no file '%s' in this folder; correct the name, or remove the row"
            .formatted(place, name.replaceAll("\\p{C}", "?")));
  }

  /** Null if no file can have that name. */
  static @Nullable Path resolve(Path folder, String name) {
    try {
      return folder.resolve(name.replace('\\', '/')).normalize();
    } catch (InvalidPathException e) {
      return null;
    }
  }

  private static Trial trial(String dataset, Path file, LabelsFile.Row row) {
    Label label = row.label();
    String activity = label.activity().isEmpty() ? Json.word(label.kind()) : label.activity();
    return new Trial(
        new Trial.About(dataset, label.subject(), activity, label.kind(), Trial.UNKNOWN),
        label.placement(),
        file,
        sink -> stream(file, row, sink),
        samples -> recording(samples, label, RecordingFile.open(file, row.options()), row.place()),
        true);
  }

  private static void stream(Path file, LabelsFile.Row row, Consumer<Sample> sink) {
    try {
      RecordingFile.open(file, row.options()).streamLabelled(sink);
    } catch (BadInputException e) {
      throw new BadInputException(row.place() + ": " + e.getMessage());
    }
  }

  private static Recording recording(
      List<Sample> samples, Label label, RecordingFile file, String place) {
    if (label.kind() != Kind.FALL) {
      return Recording.of(samples, label.kind());
    }
    Double impactT = label.impactS() == null ? file.impactT() : label.impactS();
    if (impactT == null) {
      return Recording.of(samples, label.kind());
    }
    double seconds =
        samples.stream().mapToDouble(Sample::t).filter(Double::isFinite).max().orElse(0);
    if (impactT > seconds) {
      throw new BadInputException(
          "%s: impact_s is %s, but the recording lasts %d s; count seconds from its first sample"
              .formatted(place, impactT, Math.round(seconds)));
    }
    return new Recording(samples, impactT, List.of());
  }
}

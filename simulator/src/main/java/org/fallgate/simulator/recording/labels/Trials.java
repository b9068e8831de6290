package org.fallgate.simulator.recording.labels;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.dataset.Datasets;
import org.fallgate.simulator.recording.dataset.Trial;

/** Finds everything that can be scored or learned from: labelled folders and public datasets. */
public final class Trials {
  private Trials() {}

  /**
   * Every trial under a folder, at any level. In a labelled folder only the labels count.
   *
   * @param badRow hears of each row of a {@code labels.csv} that is left out
   * @throws BadInputException if there is no trial
   */
  public static List<Trial> find(Path folder, Consumer<BadInputException> badRow) {
    List<Path> files = Datasets.filesUnder(folder);
    List<Path> labels = files.stream().filter(LabelledFolder::isLabels).toList();
    List<Path> unlabelled =
        files.stream().filter(file -> labels.stream().noneMatch(it -> isBeside(file, it))).toList();
    if (labels.isEmpty()) {
      return Datasets.required(folder, unlabelled);
    }
    List<Trial> trials = new ArrayList<>(Datasets.among(unlabelled));
    labels.forEach(file -> trials.addAll(LabelledFolder.trials(file, badRow)));
    if (trials.isEmpty()) {
      throw new BadInputException(
          labels.get(0) + ": lists no usable recording; give each a row below the header");
    }
    return trials;
  }

  /**
   * The trials to score when nobody has chosen subjects: all of a labelled folder that is named
   * itself, and of any other folder those that are {@code heldOut}.
   */
  public static List<Trial> scored(
      Path folder, Predicate<Trial> heldOut, Consumer<BadInputException> badRow) {
    List<Trial> trials = find(folder, badRow);
    boolean named = LabelledFolder.labelsIn(folder).isPresent();
    return named ? trials : trials.stream().filter(heldOut).toList();
  }

  private static boolean isBeside(Path file, Path labels) {
    return file.toAbsolutePath().startsWith(labels.toAbsolutePath().resolveSibling(""));
  }
}

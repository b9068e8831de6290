package org.fallgate.simulator.recording;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.clock.RecordingStart;
import org.fallgate.simulator.recording.dataset.Datasets;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.recording.option.ReadContext;
import org.fallgate.simulator.recording.option.ReadOptions;
import org.fallgate.simulator.recording.table.Exporter;
import org.fallgate.simulator.recording.table.SampleJoin;
import org.fallgate.simulator.recording.table.SensorTable;
import org.fallgate.simulator.recording.text.Unreadable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A recording in our CSV, a public dataset's layout or a phone app's export. It holds nothing open,
 * and any thread may read it.
 */
public final class RecordingFile {
  private static final Logger LOG = LoggerFactory.getLogger(RecordingFile.class);

  private final Path path;
  private final ReadOptions options;
  private final @Nullable Trial trial;

  private RecordingFile(Path path, ReadOptions options, @Nullable Trial trial) {
    this.path = path;
    this.options = options;
    this.trial = trial;
  }

  /**
   * Recognises a file, zip or folder by its content.
   *
   * @throws BadInputException if it cannot be opened
   */
  public static RecordingFile open(Path path, ReadOptions options) {
    List<Trial> trials =
        Files.isRegularFile(path) && options.columns().isEmpty()
            ? Datasets.inFile(path)
            : List.of();
    Placement wanted = Objects.requireNonNullElse(options.placement(), Placement.WAIST);
    Trial trial =
        trials.stream()
            .filter(candidate -> candidate.placement() == wanted)
            .findFirst()
            .orElse(trials.isEmpty() ? null : trials.get(0));
    return new RecordingFile(path, options, trial);
  }

  /** The placement in the options, else the one that the format implies, else the waist. */
  public Placement placement() {
    Placement asked = options.placement();
    if (asked != null) {
      return asked;
    }
    return trial == null ? Placement.WAIST : trial.placement();
  }

  /** For a dataset's fall, seconds from the first sample to the impact. This reads the file. */
  public @Nullable Double impactT() {
    return trial == null || trial.kind() != Kind.FALL ? null : trial.load().impactT();
  }

  /**
   * Hands over the samples in the file's order, with times from 0. Rows that are not finite or are
   * out of order are handed over too, for detection to count and drop.
   *
   * @throws BadInputException with one line, possibly after some samples were handed over
   */
  public void stream(Consumer<Sample> sink) {
    stream(sink, LOG::warn);
  }

  /** The same, with each warning handed over once as a line, instead of being logged. */
  public void stream(Consumer<Sample> sink, Consumer<String> warnings) {
    stream(sink, warnings, start -> {});
  }

  /**
   * The same; before any sample, {@code start} hears when the file says that it began, if it does.
   */
  public void stream(
      Consumer<Sample> sink, Consumer<String> warnings, Consumer<RecordingStart> start) {
    read(sink, false, warnings, start);
  }

  /** The same for a row of labels.csv, whose errors advise its columns and not flags. */
  public void streamLabelled(Consumer<Sample> sink) {
    read(sink, true, LOG::warn, start -> {});
  }

  private void read(
      Consumer<Sample> sink,
      boolean labelled,
      Consumer<String> warnings,
      Consumer<RecordingStart> start) {
    if (trial != null) {
      if (!options.withPlacement(null).equals(ReadOptions.DEFAULT)) {
        warnings.accept(
            path
                + ": the options for reading it are not used, since it is a file of "
                + trial.dataset()
                + "; with --columns it is read as any other");
      }
      trial.stream(sink);
      return;
    }
    Set<String> told = new HashSet<>();
    Consumer<String> once =
        line -> {
          if (told.add(line)) {
            warnings.accept(line);
          }
        };
    ReadContext context = new ReadContext(options, labelled, once, start);
    try (RecordingBundle export = new RecordingBundle(path, context)) {
      List<SensorTable> tables = export.tables();
      List<Exporter> exporters = tables.stream().map(table -> table.header().exporter()).toList();
      boolean negated =
          exporters.stream().anyMatch(Exporter::negatesAcceleration)
              || exporters.contains(Exporter.SENSOR_LOGGER) && export.negatesAcceleration();
      new SampleJoin(path.toString(), tables, context).stream(negated ? -1 : 1, sink);
    } catch (IOException e) {
      throw Unreadable.file(path.toString(), e);
    }
  }
}

package org.fallgate.simulator.recording;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.simulator.dataset.Kind;
import org.fallgate.simulator.dataset.Trial;
import org.fallgate.simulator.dataset.Unreadable;
import org.jspecify.annotations.Nullable;

/** A recording whose format is known. It holds nothing open, and any thread may read it. */
public final class RecordingFile {
  private final Path path;
  private final ReadOptions options;
  private final @Nullable Trial trial;

  RecordingFile(Path path, ReadOptions options, @Nullable Trial trial) {
    this.path = path;
    this.options = options;
    this.trial = trial;
  }

  public Path path() {
    return path;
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
    if (trial != null) {
      trial.stream(sink);
      return;
    }
    try (CsvBundle export = new CsvBundle(path, options)) {
      List<SensorTable> tables = export.tables();
      boolean negated =
          tables.stream().anyMatch(table -> table.header().sensorLogger())
              && export.negatesAcceleration();
      new SampleJoin(path.toString(), tables).stream(negated ? -1 : 1, sink);
    } catch (IOException e) {
      throw Unreadable.file(path.toString(), e);
    }
  }
}

package org.fallgate.simulator.recording.dataset;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.signal.Sample;

/**
 * One sensor's recording of one activity, not yet read. Any thread may read it.
 *
 * @param path the file with the accelerations; a UMAFall file holds a trial for each placement
 * @param inLabelledFolder and not from a dataset in its published layout
 */
public record Trial(
    About about,
    Placement placement,
    Path path,
    Consumer<Consumer<Sample>> reader,
    Function<List<Sample>, Recording> labeller,
    boolean inLabelledFolder) {
  static final String YOUNG = "young";
  static final String OLDER = "older";

  public static final String UNKNOWN = "unknown";

  /** What the file's name, header or label says of a trial. */
  public record About(
      String dataset, String subject, String activity, Kind kind, String ageGroup) {}

  /** A trial from a dataset that has no labels within its recordings. */
  Trial(About about, Placement placement, Path path, Consumer<Consumer<Sample>> reader) {
    this(about, placement, path, reader, samples -> Recording.of(samples, about.kind()), false);
  }

  /** One of sisfall, fallalld, umafall, hapt, kfall and mobiact, or a labelled folder's name. */
  public String dataset() {
    return about.dataset();
  }

  /** As the dataset spells it, such as SA01; unique only within that dataset. */
  public String subject() {
    return about.subject();
  }

  /** The dataset's code or name, such as F01. */
  public String activity() {
    return about.activity();
  }

  public Kind kind() {
    return about.kind();
  }

  /** "young" (under 60), "older" or "unknown". */
  public String ageGroup() {
    return about.ageGroup();
  }

  /**
   * Hands over the samples without keeping them.
   *
   * @throws BadInputException naming the file and line
   */
  public void stream(Consumer<Sample> sink) {
    boolean[] any = {false};
    reader.accept(
        sample -> {
          any[0] = true;
          sink.accept(sample);
        });
    if (!any[0]) {
      throw new BadInputException(path + ": holds no samples; copy it from the dataset again");
    }
  }

  /**
   * Reads the samples and their labels.
   *
   * @throws BadInputException naming the file and line
   */
  public Recording load() {
    List<Sample> samples = new ArrayList<>();
    stream(samples::add);
    return labeller.apply(samples);
  }

  @Override
  public String toString() {
    return path + " (" + placement + ")";
  }
}

package org.fallgate.simulator.recording.labels;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.PrivateFiles;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.incident.Judgement;
import org.fallgate.gateway.reload.Tuning;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.storage.StoredClip;
import org.fallgate.simulator.recording.dataset.Kind;
import org.jspecify.annotations.Nullable;

/** Writes the clips that carers marked real or false as a labelled folder. Used by one thread. */
public final class ClipExport {
  private static final DateTimeFormatter WHEN = DateTimeFormatter.ofPattern("yyyy-MM-dd_HHmmss");

  /**
   * A verdict on any other incident, such as a call for help, says nothing of its motion. Nor does
   * "test".
   */
  private static final Map<String, Kind> KINDS =
      Map.of(AlertTypes.FALL, Kind.FALL, AlertTypes.NEAR_FALL, Kind.NEAR_FALL);

  /**
   * @param unmarked how many clips no carer has marked
   * @param formerResidents those whom the config no longer has, and whose placement is a guess
   */
  public record Result(List<Label> labels, int unmarked, Set<String> formerResidents) {}

  private final Config config;
  private final Map<SensorId, WearerSetup> setups;
  private final Path folder;
  private final List<Label> labels = new ArrayList<>();
  private final Set<String> formerResidents = new TreeSet<>();
  private int unmarked;

  private ClipExport(Config config, Path folder) {
    this.config = config;
    this.folder = folder;
    setups = Tuning.setups(config);
  }

  /**
   * Only reads the hub's data, so the hub may be running. With no marked clip it writes nothing.
   *
   * @throws BadInputException if the folder already holds something
   */
  public static Result write(Config config, Path folder) throws IOException {
    if (Files.exists(folder) && !isEmptyFolder(folder)) {
      throw new BadInputException(folder + ": is not an empty folder; name a new one");
    }
    ClipExport export = new ClipExport(config, folder);
    StoredClip.forEach(config.dataDir(), export::add);
    if (!export.labels.isEmpty()) {
      PrivateFiles.createFile(folder.resolve(Label.FILE_NAME));
      LabelsFile.write(folder, export.labels);
    }
    return new Result(export.labels, export.unmarked, export.formerResidents);
  }

  private void add(StoredClip stored) {
    Decision alert = stored.decision();
    Kind raised = alert == null ? null : KINDS.get(alert.type());
    if (alert == null || raised == null || stored.clip().samples().size() < 2) {
      return;
    }
    if (Json.word(Judgement.TEST).equals(stored.verdict())) {
      return;
    }
    if (stored.verdict() == null) {
      unmarked++;
      return;
    }
    Optional<WearerSetup> setup = Tuning.setupOf(stored.sensor(), setups);
    if (setup.isEmpty()) {
      formerResidents.add(stored.resident());
    }
    Kind kind = stored.verdict().equals("real") ? raised : Kind.DAILY;
    String when = WHEN.format(stored.time().atZone(config.hub().zone()));
    String name =
        "%s_%s_%.8s.csv"
            .formatted(stored.sensor().toString().replace('/', '_'), when, stored.incident());
    try {
      if (labels.isEmpty()) {
        // Also one that was there, since the files' names say who fell and when.
        PrivateFiles.restrict(PrivateFiles.createDirectories(folder));
      }
      Files.writeString(PrivateFiles.createFile(folder.resolve(name)), stored.clip().csv());
    } catch (IOException e) {
      throw new UncheckedIOException("%s: cannot be written (%s)".formatted(folder, e), e);
    }
    labels.add(
        new Label(
            name,
            stored.resident(),
            kind,
            setup.orElse(WearerSetup.DEFAULT).placement(),
            stored.verdict() + " " + alert.type(),
            kind == Kind.FALL ? impactS(stored.clip().samples(), alert.impactT()) : null));
  }

  /**
   * A sensor that went silent leaves a clip that ends before the impact which the rules guessed.
   */
  private static @Nullable Double impactS(List<Sample> samples, @Nullable Double impactT) {
    if (impactT == null) {
      return null;
    }
    double lastT = samples.get(samples.size() - 1).t() - 0.001;
    return Math.max(0, Math.min(impactT, lastT) - samples.get(0).t());
  }

  private static boolean isEmptyFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return false;
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.findAny().isEmpty();
    }
  }
}

package org.fallgate.simulator.evaluation.rehearsal;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.reload.Tuning;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.storage.StoredClip;
import org.fallgate.simulator.recording.RecordingFile;
import org.jspecify.annotations.Nullable;

/** Plays the same motion to old and new rules, and pairs up their alerts. Used by one thread. */
public final class RuleDiff {
  /** Alerts of one type this close together are the same alert. */
  private static final double SAME_ALERT_S = 3;

  private static final double SAME_TIME_S = 0.005;

  /** Clips start this long before their incident. */
  private static final long CLIP_LEAD_IN_S = 10;

  /** An alert that is lost, new or moved. Times are seconds from the first sample. */
  public record Change(String type, String rule, @Nullable Double oldT, @Nullable Double newT) {
    private double firstT() {
      return oldT != null ? oldT : Objects.requireNonNull(newT);
    }
  }

  private record Side(Detectors detectors, Map<SensorId, WearerSetup> setups) {
    /** A resident who has left the config, or is new in it, counts as its first. */
    WearerSetup of(@Nullable SensorId sensor) {
      return Optional.ofNullable(sensor)
          .flatMap(it -> Tuning.setupOf(it, setups))
          .orElse(setups.values().iterator().next());
    }
  }

  private final Side before;
  private final Side after;
  private final Set<String> problems = new LinkedHashSet<>();

  /** Compiles both beside the models of {@code base}, or the edited beside {@code newModels}. */
  public RuleDiff(Detectors base, Tuning old, @Nullable Detectors newModels, Tuning edited) {
    before = new Side(old.compile(base), old.setups());
    Detectors models = Objects.requireNonNullElse(newModels, before.detectors);
    after = new Side(edited.compile(models), edited.setups());
  }

  /** The new rules that threw, fed themselves or flooded so far. */
  public List<String> problems() {
    return List.copyOf(problems);
  }

  public List<Change> of(StoredClip stored, ZoneId zone) {
    LocalDateTime at = LocalDateTime.ofInstant(stored.time(), zone).minusSeconds(CLIP_LEAD_IN_S);
    List<Sample> samples = stored.clip().samples();
    return compare(before.of(stored.sensor()), after.of(stored.sensor()), at, samples::forEach);
  }

  /** As if the sensor, or else the first one, had made the recording. */
  public List<Change> of(
      RecordingFile file, @Nullable SensorId sensor, @Nullable LocalDateTime at) {
    WearerSetup old = before.of(sensor);
    WearerSetup edited = after.of(sensor);
    return sensor == null
        ? compare(
            old.withPlacement(file.placement()),
            edited.withPlacement(file.placement()),
            at,
            file::stream)
        : compare(old, edited, at, file::stream);
  }

  private List<Change> compare(
      WearerSetup old, WearerSetup edited, @Nullable LocalDateTime at, DryRun.Replayable motion) {
    DryRun second = DryRun.play(after.detectors, edited, at, motion, List.of());
    problems.addAll(second.problems());
    List<Decision> unpaired = new ArrayList<>(second.decisions());
    List<Change> changes = new ArrayList<>();
    for (Decision was : DryRun.play(before.detectors, old, at, motion, List.of()).decisions()) {
      Optional<Decision> partner =
          unpaired.stream()
              .filter(is -> is.type().equals(was.type()))
              .filter(is -> Math.abs(is.t() - was.t()) <= SAME_ALERT_S)
              .findFirst();
      partner.ifPresent(unpaired::remove);
      Double newT = partner.map(Decision::t).orElse(null);
      if (newT == null || Math.abs(newT - was.t()) > SAME_TIME_S) {
        changes.add(new Change(was.type(), was.rule(), was.t(), newT));
      }
    }
    unpaired.forEach(is -> changes.add(new Change(is.type(), is.rule(), null, is.t())));
    changes.sort(Comparator.comparingDouble(Change::firstT));
    return changes;
  }
}

package org.fallgate.simulator.evaluation.rehearsal;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.reload.Tuning;
import org.fallgate.gateway.storage.StoredClip;
import org.fallgate.rules.Threshold;
import org.fallgate.simulator.recording.RecordingFile;
import org.jspecify.annotations.Nullable;

/** Plays the same motion to old and new rules, and pairs up their alerts. Used by one thread. */
public final class RuleDiff {
  /** Alerts of one type this close together are the same alert. */
  private static final double SAME_ALERT_S = 3;

  private static final double SAME_TIME_S = 0.005;

  /** How a parameter's comment says that a value does so. */
  private static final Pattern SWITCHES_OFF =
      Pattern.compile("(\\d+(?:\\.\\d+)?) switches this off");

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

  /** A sentence for each stage that the change switches off, whether or not a clip shows it. */
  public List<String> switchedOff() {
    Set<String> found = new LinkedHashSet<>();
    Set<List<WearerSetup>> tried = new HashSet<>();
    after.setups.forEach(
        (id, edited) -> {
          WearerSetup old = before.of(id);
          if (tried.add(List.of(old, edited))) {
            String whose = old.equals(edited) || id.resident().isEmpty() ? "" : " (" + id + ")";
            Stream.of(
                    byParameter(old, edited),
                    byRemoval(old, edited),
                    bySyntheticMotion(old, edited))
                .flatMap(it -> it)
                .forEach(it -> found.add(it + whose));
          }
        });
    return List.copyOf(found);
  }

  private Stream<String> byParameter(WearerSetup old, WearerSetup edited) {
    Map<String, Double> was = before.detectors.values(old);
    Map<String, Double> is = after.detectors.values(edited);
    return after.detectors.rules(edited.profile()).thresholds().values().stream()
        .flatMap(
            it ->
                SWITCHES_OFF
                    .matcher(it.description())
                    .results()
                    .map(hit -> Double.valueOf(hit.group(1)))
                    .filter(off -> off.equals(is.get(it.name())) && !off.equals(was.get(it.name())))
                    .map(
                        off ->
                            "%s %s switches its stage off"
                                .formatted(it.name(), Threshold.plain(off))));
  }

  private Stream<String> byRemoval(WearerSetup old, WearerSetup edited) {
    Set<String> kept = after.detectors.rules(edited.profile()).alertingRules();
    return before.detectors.rules(old.profile()).alertingRules().stream()
        .filter(rule -> !kept.contains(rule))
        .map(rule -> "rule " + rule + " is gone, which switches its stage off");
  }

  private Stream<String> bySyntheticMotion(WearerSetup old, WearerSetup edited) {
    DryRun now = DryRun.ofABitOfEverything(after.detectors, edited);
    return DryRun.ofABitOfEverything(before.detectors, old).decisions().stream()
        .filter(was -> now.ofType(was.type()).isEmpty())
        .map(
            was ->
                "synthetic motion raises no "
                    + was.type()
                    + " any more, so that stage may be switched off");
  }

  /**
   * Empty if nothing changes and the clip does not even raise its own alert, so that it shows
   * nothing.
   */
  public Optional<List<Change>> of(StoredClip stored, ZoneId zone) {
    Function<Side, DryRun> play =
        side ->
            DryRun.play(side.detectors, side.of(stored.sensor()), it -> stored.playTo(it, zone));
    DryRun old = play.apply(before);
    List<Change> changes = compare(old, play.apply(after));
    Decision own = stored.decision();
    return changes.isEmpty() && own != null && old.ofType(own.type()).isEmpty()
        ? Optional.empty()
        : Optional.of(changes);
  }

  /** As if the sensor, or else the first one, had made the recording. */
  public List<Change> of(
      RecordingFile file, @Nullable SensorId sensor, @Nullable LocalDateTime at) {
    Function<Side, DryRun> play =
        side ->
            DryRun.play(
                side.detectors,
                sensor == null ? side.of(null).withPlacement(file.placement()) : side.of(sensor),
                at,
                file::stream);
    return compare(play.apply(before), play.apply(after));
  }

  private List<Change> compare(DryRun first, DryRun second) {
    problems.addAll(second.problems());
    List<Decision> unpaired = new ArrayList<>(second.decisions());
    List<Change> changes = new ArrayList<>();
    for (Decision was : first.decisions()) {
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

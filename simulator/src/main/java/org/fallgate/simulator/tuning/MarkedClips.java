package org.fallgate.simulator.tuning;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.SelfTest;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.reload.Tuning;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.storage.StoredClip;
import org.fallgate.simulator.evaluation.Parallel;
import org.fallgate.simulator.evaluation.TrialResult;
import org.fallgate.simulator.recording.dataset.Kind;

/**
 * One resident's clips that carers marked real or false, under the hub's rules. Any thread may
 * call.
 */
public final class MarkedClips {
  /** {@code raised} is what it raised on the hub. */
  private record Marked(StoredClip stored, Decision raised, WearerSetup setup, boolean real) {}

  private final Detectors detectors;
  private final ZoneId zone;
  private final List<Marked> clips = new ArrayList<>();
  private final List<String> unreproduced = new ArrayList<>();

  /** {@code setups} has those of the sensors whose clips are wanted. */
  public MarkedClips(
      Detectors detectors, List<StoredClip> all, Map<SensorId, WearerSetup> setups, ZoneId zone) {
    this.detectors = detectors;
    this.zone = zone;
    for (StoredClip stored : all) {
      Decision raised = stored.decision();
      Optional<WearerSetup> setup = Tuning.setupOf(stored.sensor(), setups);
      if (raised != null && setup.isPresent() && isMarked(stored)) {
        Marked clip = new Marked(stored, raised, setup.get(), "real".equals(stored.verdict()));
        if (raisedBy(clip, Map.of()).isEmpty()) {
          unreproduced.add(stored.title(zone));
        } else {
          clips.add(clip);
        }
      }
    }
  }

  public static boolean isMarked(StoredClip clip) {
    return "real".equals(clip.verdict()) || "false".equals(clip.verdict());
  }

  /** The clips that raise nothing under today's rules, and so are left out. */
  public List<String> unreproduced() {
    return List.copyOf(unreproduced);
  }

  public long count(boolean real) {
    return clips.stream().filter(it -> it.real == real).count();
  }

  private List<Decision> decisions(Marked clip, Map<String, Double> change) {
    List<Decision> decisions = new ArrayList<>();
    try (Pipeline pipeline = detectors.start(clip.setup.with(change), decisions::add)) {
      clip.stored.playTo(pipeline, zone);
    }
    return decisions;
  }

  /** A false near-fall that turns into a fall is not cured. */
  private List<String> raisedBy(Marked clip, Map<String, Double> change) {
    return decisions(clip, change).stream()
        .filter(
            it ->
                it.type().equals(clip.raised.type())
                    || (!clip.real && it.type().equals(AlertTypes.FALL)))
        .map(Decision::rule)
        .limit(1)
        .toList();
  }

  /** For each false alarm, the rule that would still raise it; nothing for one that is gone. */
  List<List<String>> falseAlarms(Map<String, Double> change) {
    return clips.stream().filter(it -> !it.real).map(it -> raisedBy(it, change)).toList();
  }

  /** Whether every real clip, and the self-test's fall, would still be raised. */
  boolean losesNothing(Map<String, Double> change) {
    Map<SensorId, WearerSetup> changed = new HashMap<>();
    clips.forEach(it -> changed.put(it.stored.sensor(), it.setup.with(change)));
    return clips.stream().noneMatch(it -> it.real && raisedBy(it, change).isEmpty())
        && SelfTest.run(detectors, changed).passed();
  }

  /** As {@code evaluate} would score the folder that {@code clips} exports, with no turning. */
  public List<TrialResult> results(Map<String, Double> change) {
    return Parallel.map(clips, clip -> result(clip, decisions(clip, change)));
  }

  private static TrialResult result(Marked clip, List<Decision> decisions) {
    List<Sample> samples = clip.stored.clip().samples();
    double firstT = samples.get(0).t();
    boolean nearFall = clip.raised.type().equals(AlertTypes.NEAR_FALL);
    Kind kind = !clip.real ? Kind.DAILY : nearFall ? Kind.NEAR_FALL : Kind.FALL;
    // A fall in a gap is raised long after the impact that the rules guess.
    double impactT =
        Math.max(
            Objects.requireNonNullElse(clip.raised.impactT(), clip.raised.t()),
            clip.raised.t() - 4);
    return new TrialResult(
        "clips",
        clip.stored.incident(),
        false,
        "",
        "unknown",
        kind,
        samples.get(samples.size() - 1).t() - firstT,
        kind == Kind.FALL ? impactT - firstT : Double.NaN,
        0,
        decisions);
  }

  /** The first of these that removes every false alarm and loses nothing. */
  public Optional<Map<String, Double>> firstCure(Stream<Map<String, Double>> changes) {
    return changes
        .filter(it -> falseAlarms(it).stream().allMatch(List::isEmpty) && losesNothing(it))
        .findFirst();
  }
}

package org.fallgate.gateway.trace;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.PipelineObserver;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.Rule;
import org.fallgate.rules.event.Gap;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Signal;
import org.fallgate.rules.event.Verdict;

/** Follows a pipeline from its first sample, in memory that does not grow with the recording. */
public final class TraceRecorder implements PipelineObserver {
  /** The points of a page, for all its recordings together. They take about 15 MB. */
  private static final int PAGE_POINTS = 160_000;

  private static final int MOST_SLOTS = 12_000;
  private static final int FEWEST_SLOTS = 40;
  private static final int MOST_LISTED = 1000;
  private static final long BEFORE_TICKS = 8L * Motion.RATE_HZ;
  private static final long AFTER_TICKS = 4L * Motion.RATE_HZ;

  /** What a person looks at first, whether or not a rule compares it with a parameter. */
  private static final List<Signal> ALWAYS =
      List.of(Signal.PEAK_G, Signal.DESCENT_MPS, Signal.TILT_UPRIGHT_DEGREES);

  /** These fire on a timer, whatever happens. */
  private static final Set<String> STEADY_RULES = Set.of("posture", "life-signs");

  /** The time around an alert, which is kept at full rate. */
  private record Moment(long fromTick, long toTick, boolean fall) {}

  private final Pipeline pipeline;
  private final int slots;
  private final int mostMoments;
  private final List<Trace.Level> thresholds;
  private final Signal[] signals;
  private final Track motion;
  private final Map<String, Track> lanes = new LinkedHashMap<>();
  private final Map<String, Track> models = new LinkedHashMap<>();
  private final Map<String, List<String>> classes = new HashMap<>();
  private final List<Moment> moments = new ArrayList<>();
  private final List<double[]> gaps = new ArrayList<>();
  private final List<Trace.Raised> alerts = new ArrayList<>();
  private boolean fell;

  /** {@code recordings} says how many share the page. Hand it each decision. */
  public TraceRecorder(Pipeline pipeline, int recordings) {
    this.pipeline = pipeline;
    int points = PAGE_POINTS / recordings;
    slots = Math.max(FEWEST_SLOTS, Math.min(MOST_SLOTS, points / 2));
    mostMoments = (int) (points / 2 / (BEFORE_TICKS + AFTER_TICKS));
    thresholds =
        pipeline.revision().limits().stream()
            .filter(it -> it.signal() != null)
            .map(it -> new Trace.Level(String.valueOf(it.signal()), it.name(), it.value()))
            .toList();
    signals =
        Stream.concat(
                ALWAYS.stream(),
                thresholds.stream().flatMap(it -> Signal.named(it.signal()).stream()))
            .distinct()
            .toArray(Signal[]::new);
    motion = new Track(slots, BEFORE_TICKS);
    pipeline.observe(this);
    pipeline.explanations().onMatch(this::matched);
  }

  private long tick() {
    return Math.round(pipeline.nowT() * Motion.RATE_HZ);
  }

  private Track sparseTrack(String name) {
    Track track = new Track(Math.max(FEWEST_SLOTS, slots / 8), BEFORE_TICKS);
    track.keepUntil(moments.isEmpty() ? Long.MIN_VALUE : moments.get(moments.size() - 1).toTick);
    return track;
  }

  private void matched(String rule) {
    if (!STEADY_RULES.contains(rule)) {
      lanes.computeIfAbsent(rule, this::sparseTrack).add(tick());
    }
  }

  @Override
  public void motion(Motion now) {
    float[] values = new float[signals.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) now.value(signals[i]);
    }
    motion.add(now.getTick(), values);
  }

  @Override
  public void gap(Gap gap) {
    if (gaps.size() < MOST_LISTED) {
      gaps.add(new double[] {gap.getT(), gap.getT() + gap.getLengthS()});
    }
  }

  @Override
  public void verdict(Verdict verdict) {
    float[] probabilities = new float[verdict.classes().size()];
    for (int i = 0; i < probabilities.length; i++) {
      probabilities[i] = (float) verdict.getProbability(verdict.classes().get(i));
    }
    classes.putIfAbsent(verdict.getModel(), verdict.classes());
    models.computeIfAbsent(verdict.getModel(), this::sparseTrack).add(tick(), probabilities);
  }

  /** When there is no more room, a fall takes that of something else. */
  public void decided(Decision decision) {
    boolean fall = decision.type().equals(AlertTypes.FALL);
    fell |= fall;
    if (alerts.size() < (fall ? 2 * MOST_LISTED : MOST_LISTED)) {
      alerts.add(new Trace.Raised(decision, pipeline.explanations().causes()));
    }
    Moment moment = new Moment(tick() - BEFORE_TICKS, tick() + AFTER_TICKS, fall);
    Moment last = moments.isEmpty() ? null : moments.get(moments.size() - 1);
    if (fall && last != null && !last.fall && last.toTick > moment.fromTick) {
      moments.remove(last);
    }
    if (fall && moments.size() >= mostMoments) {
      moments.stream().filter(it -> !it.fall).findFirst().ifPresent(this::forget);
    }
    if (moments.size() < mostMoments) {
      moments.add(moment);
      tracks().forEach(track -> track.keepUntil(moment.toTick));
    }
  }

  private void forget(Moment moment) {
    moments.remove(moment);
    tracks().forEach(track -> track.forget(moment.fromTick, moment.toTick));
  }

  private Stream<Track> tracks() {
    return Stream.of(List.of(motion), lanes.values(), models.values()).flatMap(Collection::stream);
  }

  /** Ask before the pipeline is closed. */
  public Trace trace() {
    List<String> order = pipeline.revision().session().rules().stream().map(Rule::name).toList();
    return new Trace(
        pipeline.seconds(),
        Json.word(pipeline.revision().setup().placement()),
        Stream.of(signals).map(Signal::word).toList(),
        motion.columns(),
        thresholds,
        lanes.entrySet().stream()
            .sorted(Comparator.comparing(it -> order.indexOf(it.getKey())))
            .map(it -> new Trace.Lane(it.getKey(), it.getValue().columns().get(0)))
            .toList(),
        models.entrySet().stream()
            .map(
                it ->
                    new Trace.ModelOutput(
                        it.getKey(),
                        classes.getOrDefault(it.getKey(), List.of()),
                        it.getValue().columns()))
            .toList(),
        gaps,
        alerts,
        fell ? null : pipeline.explanations().stopOf(AlertTypes.FALL).orElse(null));
  }

  /** Plays motion to a fresh wearer, as {@code play} sees fit. */
  public static Trace of(
      Detectors detectors, WearerSetup setup, int recordings, Consumer<Pipeline> play) {
    List<TraceRecorder> recorder = new ArrayList<>();
    try (Pipeline pipeline =
        detectors.start(setup, decision -> recorder.get(0).decided(decision))) {
      recorder.add(new TraceRecorder(pipeline, recordings));
      play.accept(pipeline);
      return recorder.get(0).trace();
    }
  }
}

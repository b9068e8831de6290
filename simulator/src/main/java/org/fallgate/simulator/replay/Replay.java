package org.fallgate.simulator.replay;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.config.Example;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Mobility;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.trace.Trace;
import org.fallgate.gateway.trace.TraceRecorder;
import org.fallgate.rules.event.Walk;
import org.fallgate.simulator.recording.clock.RecordingStart;
import org.jspecify.annotations.Nullable;

/** One recording, played to a fresh wearer. Give it each sample, and then ask. */
public final class Replay implements AutoCloseable {
  /** The models need about this long after a blow. */
  private static final double DECIDED_AFTER_S = 3;

  /** And this long before it, to know which way is up. */
  private static final double SETTLED_AFTER_S = 1.5;

  /** The rules raise no second fall within this time. */
  private static final double SAME_FALL_S = 6;

  /**
   * What is wanted of it.
   *
   * @param at the local time of the first sample, in place of the file's own
   * @param zone for a file whose times are in UTC
   * @param sharingAPage how many recordings will be drawn together; 0 for no picture
   */
  public record Wishes(@Nullable LocalDateTime at, ZoneId zone, int sharingAPage) {}

  private final Wishes wishes;
  private final Pipeline pipeline;
  private final @Nullable TraceRecorder recorder;
  private final List<Trace.Raised> alerts = new ArrayList<>();
  private final DayTotals days = new DayTotals();
  private final double blowG;
  private @Nullable LocalDateTime start;
  private boolean dated;
  private double nextSecondT = 1;
  private double firstBlowT = Double.NaN;
  private double lastUpsetT = Double.NaN;

  public Replay(Detectors detectors, WearerSetup setup, Wishes wishes) {
    this.wishes = wishes;
    pipeline = detectors.start(setup, this::decided);
    recorder = wishes.sharingAPage == 0 ? null : new TraceRecorder(pipeline, wishes.sharingAPage);
    blowG = pipeline.revision().parameter("fallback_impact_g").orElse(Double.POSITIVE_INFINITY);
    pipeline.tap(this::accepted);
    pipeline.onWalk(walk -> days.moved(Math.max(0, walk.t()), Mobility.of(walk, 1)));
    if (wishes.at != null) {
      startAt(wishes.at, !wishes.at.toLocalDate().equals(Example.ANY_DAY));
    }
  }

  /** Takes the file's own start, unless there is one already. */
  public void began(RecordingStart own) {
    if (start == null) {
      startAt(own.in(wishes.zone), own.dated());
    }
  }

  private void startAt(LocalDateTime local, boolean withDate) {
    start = local;
    dated = withDate;
    pipeline.startAt(local);
    days.startAt(local, withDate);
  }

  private void accepted(Sample sample) {
    days.sample(sample.t());
    if (sample.t() >= nextSecondT) {
      nextSecondT = Math.floor(sample.t()) + 1;
      Map<String, String> states = pipeline.states();
      if (!pipeline.blind() && !"no".equals(states.get("worn"))) {
        days.moved(sample.t(), Mobility.watched(1, states));
      }
      days.dueAt(sample.t()).ifPresent(pipeline::day);
    }
    if (sample.magnitudeG() > blowG) {
      firstBlowT = Double.isNaN(firstBlowT) ? sample.t() : firstBlowT;
      lastUpsetT = sample.t();
    }
  }

  private void decided(Decision decision) {
    alerts.add(new Trace.Raised(decision, pipeline.explanations().causes()));
    days.alert(decision);
    if (decision.type().equals(AlertTypes.PRE_IMPACT)) {
      lastUpsetT = decision.t();
    }
    if (recorder != null) {
      recorder.decided(decision);
    }
  }

  public Pipeline pipeline() {
    return pipeline;
  }

  public List<Trace.Raised> alerts() {
    return List.copyOf(alerts);
  }

  public List<DayTotals.Totals> days() {
    Walk unfinished = pipeline.walkSoFar();
    return days.all(unfinished == null ? Mobility.NONE : Mobility.of(unfinished, 1));
  }

  public @Nullable Trace trace() {
    return recorder == null ? null : recorder.trace();
  }

  /** The local time of the first sample, if it is known. */
  public @Nullable LocalDateTime start() {
    return start;
  }

  /** Whether the date of {@link #start} is known, and not only its time of day. */
  public boolean dated() {
    return dated;
  }

  /** A sentence for each end at which the recording was cut too close to a blow to judge it. */
  public List<String> cuts() {
    List<String> cuts = new ArrayList<>();
    if (firstBlowT < SETTLED_AFTER_S && !fellNear(firstBlowT) && !pipeline.blind()) {
      cuts.add(
          String.format(
              Locale.ROOT,
              "the file starts only %.1f s before a blow, so a fall there may be missed; keep 5 s before it",
              firstBlowT));
    }
    double afterS = pipeline.seconds() - lastUpsetT;
    if (afterS < DECIDED_AFTER_S && !fellNear(lastUpsetT) && !pipeline.blind()) {
      cuts.add(
          String.format(
              Locale.ROOT,
              "the file ended before a decision, %.1f s after a blow or a warning; keep %.0f s or more after it",
              afterS,
              DECIDED_AFTER_S));
    }
    return cuts;
  }

  public boolean fellNear(double t, double withinS) {
    return alerts.stream()
        .map(Trace.Raised::decision)
        .anyMatch(it -> it.type().equals(AlertTypes.FALL) && Math.abs(it.t() - t) <= withinS);
  }

  private boolean fellNear(double t) {
    return fellNear(t, SAME_FALL_S);
  }

  @Override
  public void close() {
    pipeline.close();
  }
}

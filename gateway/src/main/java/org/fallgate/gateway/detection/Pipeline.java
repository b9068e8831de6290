package org.fallgate.gateway.detection;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.signal.Conditioner;
import org.fallgate.gateway.signal.InputFault;
import org.fallgate.gateway.signal.LastSeen;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleScreen;
import org.fallgate.rules.Explanations;
import org.fallgate.rules.RuleOutput;
import org.fallgate.rules.RuleSession;
import org.fallgate.rules.RuleSet;
import org.fallgate.rules.event.Day;
import org.fallgate.rules.event.Finding;
import org.fallgate.rules.event.Gap;
import org.fallgate.rules.event.Input;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Verdict;
import org.fallgate.rules.event.Walk;
import org.jspecify.annotations.Nullable;

/**
 * One wearer, from samples to decisions: screen, conditioner, rules and models. Live runs, replays
 * and evaluations all go through it. One thread drives it at a time, and hears the decisions.
 */
public final class Pipeline implements AutoCloseable {
  /** Rules hear of silence once it has lasted this long, and every second after. */
  public static final int SILENCE_S = 2;

  // Beyond this the rest of a gap is told in one step.
  private static final int MAX_SILENCE_STEPS = 3600;
  // A fall keeps the models busy from its start until well after the impact.
  private static final double CALM_AFTER_MODEL_S = 1.5;
  private static final double CALM_AFTER_WARNING_S = 5;
  // So does brisk walking, which must not hold off new rules for ever.
  private static final double LONGEST_WAIT_S = 20;
  // A longer stop, or one across a wrong wall clock, counts as this long.
  private static final double LONGEST_STOP_S = 86_400;
  private static final int MAX_STATES = 64;

  private final Consumer<Decision> decisions;
  private final List<String> ruleProblems = new ArrayList<>();
  private final SampleScreen screen = new SampleScreen(this::screened);
  private final Conditioner conditioner =
      new Conditioner(this::motion, fault -> fault(fault, fault.detail()), this::gap, this::walked);
  private final SensorFaults sensorFaults = new SensorFaults();
  private final SignalHistory history = new SignalHistory();
  private final Map<String, String> states = new TreeMap<>();
  private final ModelCalls models = new ModelCalls(history);
  private Consumer<Sample> tap = sample -> {};
  private Consumer<Walk> walks = walk -> {};
  private PipelineObserver observer = PipelineObserver.NONE;
  private Consumer<String> problemListener = ruleProblems::add;
  private volatile RuleRevision revision;
  private RuleSession session;
  private LocalDateTime startTime = LocalDateTime.MIN;
  private double nextMinuteT = Double.POSITIVE_INFINITY;
  private double askedT = Double.NEGATIVE_INFINITY;
  private double warnedT = Double.NEGATIVE_INFINITY;
  private double waitingSinceT = Double.NaN;
  private WearerMemory.@Nullable Stop stop;
  private double stoppedSeconds;
  private double newestT;
  private double motionT;
  private long toldQuietSeconds;

  private long rulesAndModelNanos;

  Pipeline(Detectors detectors, WearerSetup setup, Consumer<Decision> decisions) {
    this.decisions = decisions;
    revision = prepare(detectors, setup, null);
    session = revision.session();
  }

  /** Makes the first sample's time of day this, for rules that read the clock. */
  public void startAt(LocalDateTime local) {
    startTime = local;
    nextMinuteT = 0;
  }

  /** Takes the next sample. One that is not finite or out of order is counted and dropped. */
  public void accept(Sample sample) {
    screen.accept(sample);
  }

  /** Says that nothing has arrived since the last sample, which moves the rules' clock on. */
  public void quietFor(double seconds) {
    screen.quietFor(seconds);
    conditioner.silent();
    long whole = (long) seconds;
    long first = Math.max(SILENCE_S, toldQuietSeconds + 1);
    for (long quiet = first; quiet <= whole; quiet++) {
      toldQuietSeconds = quiet - first < MAX_SILENCE_STEPS ? quiet : whole;
      quiet = toldQuietSeconds;
      session.silence(newestT + toldQuietSeconds, toldQuietSeconds);
      keepTime();
    }
  }

  public void battery(int percent) {
    session.battery(percent);
  }

  /** Shows the rules a value from a button or a room sensor, as of the newest sample. */
  public void input(Input input) {
    session.input(nowT(), input);
  }

  /** Shows the rules a walk that another of the resident's sensors has seen. */
  public void walkedElsewhere(Walk walk) {
    session.walk(walk.at(nowT()));
  }

  public void day(Day day) {
    session.day(day);
  }

  /** Null while it is not known. */
  public void paused(@Nullable Boolean paused) {
    session.paused(paused);
  }

  /** Shows each bout of walking when it has ended. */
  public void onWalk(Consumer<Walk> listener) {
    walks = listener;
  }

  public @Nullable Walk walkSoFar() {
    return conditioner.walkSoFar();
  }

  /** Says that the wearer is known to be up again, which this sensor may not have seen. */
  public void gotUp() {
    if (session.memory().downSeconds() != null) {
      session.recovered();
      down(false);
    }
  }

  /** Whether the sensor reads so wrongly that no fall would be seen. */
  public boolean blind() {
    return conditioner.blind();
  }

  public long samples() {
    return screen.accepted();
  }

  public long droppedSamples() {
    return screen.dropped();
  }

  /** The time of the newest sample, in seconds from the first. */
  public double seconds() {
    return newestT;
  }

  /** How many windows the rules have sent to a model. */
  public long inferences() {
    return models.count();
  }

  /** Why no warning can come before an impact with this sensor, or null if one can. */
  public @Nullable String cannotWarn() {
    if (revision.setup().placement() == Placement.POCKET) {
      return "a phone in a pocket does not move with the trunk";
    }
    if (revision.setup().placement() == Placement.CHEST) {
      return "a sensor on the chest would give too many false warnings";
    }
    if (!conditioner.hasGyro()) {
      return "the sensor has no gyroscope";
    }
    if (!conditioner.gyroSound()) {
      return "the gyroscope is faulty";
    }
    return samples() == 0 || conditioner.biasKnown() ? null : "learning the gyroscope's bias";
  }

  public Explanations explanations() {
    return session.explanations();
  }

  /** A line for each rule that has thrown, fed itself or flooded. */
  public List<String> ruleProblems() {
    return List.copyOf(ruleProblems);
  }

  @Override
  public void close() {
    session.close();
  }

  /** Shows each accepted sample, on the wearer's clock, before it is used. */
  public void tap(Consumer<Sample> listener) {
    tap = listener;
  }

  public void observe(PipelineObserver listener) {
    observer = listener;
  }

  /** Hears of rule problems in place of {@link #ruleProblems}. */
  public void onRuleProblem(Consumer<String> listener) {
    problemListener = listener;
  }

  public WearerMemory memory(long epochMs) {
    Set<String> faults = sensorFaults.told(conditioner.faults(), newestT);
    return new WearerMemory(session.memory(), conditioner.upright(), faults, stop, epochMs);
  }

  /**
   * Says that no more samples will come. That is a gap like any other: the rules hear of the
   * silence now, and {@link #memory} holds its start for whoever resumes.
   */
  public void stop(long lastSampleEpochMs) {
    quietFor(SILENCE_S);
    LastSeen seen = conditioner.lastSeen();
    if (stop == null && seen != null) {
      stop = new WearerMemory.Stop(seen, lastSampleEpochMs);
    }
  }

  /**
   * Carries on from before a restart; call it before the first sample. If the wall clock has gone
   * back, the time that the hub was off counts as none.
   */
  public void resume(WearerMemory memory, long epochMs) {
    sensorFaults.recall(memory.faults());
    stop = memory.stop();
    if (stop != null) {
      stoppedSeconds = Math.min(Math.max(0, epochMs - stop.epochMs()) / 1000.0, LONGEST_STOP_S);
    }
    if (memory.upright() != null) {
      conditioner.restore(memory.upright());
    }
    if (memory.rules().downSeconds() != null) {
      down(true);
    }
    session.resume(memory.rules(), Math.max(0, epochMs - memory.savedEpochMs()) / 1000.0);
  }

  /** Says what is wrong with the data that is arriving; null when nothing is. */
  public void inputFault(@Nullable InputFault fault) {
    if (sensorFaults.input(fault) && fault != null) {
      fault(fault, fault.detail());
    }
  }

  public void clock(LocalDateTime local) {
    session.clock(nowT(), local);
  }

  /** Does the slow part of a change, on any thread. {@code latest} is what it will follow. */
  public RuleRevision prepare(
      Detectors detectors, WearerSetup setup, @Nullable RuleRevision latest) {
    RuleSet rules = detectors.rules(setup.profile());
    Map<String, Double> values = detectors.values(setup);
    RuleSession next =
        latest != null && latest.rules() == rules
            ? latest.session()
            : rules.start(Json.word(setup.placement()), values, new Output());
    return new RuleRevision(detectors, setup, rules, values, next);
  }

  /** Whether nothing like a fall has been seen in the last moments. */
  public boolean calm() {
    return nowT() - warnedT > CALM_AFTER_WARNING_S && nowT() - askedT > CALM_AFTER_MODEL_S;
  }

  /** Whether no fall is under way. Ask only while a change is waiting. */
  public boolean readyToRevise() {
    waitingSinceT = Double.isNaN(waitingSinceT) ? nowT() : waitingSinceT;
    return calm()
        || (nowT() - warnedT > CALM_AFTER_WARNING_S && nowT() - waitingSinceT > LONGEST_WAIT_S);
  }

  /** Changes the rules between two samples. The conditioner and the history stay as they are. */
  public void revise(RuleRevision next) {
    RuleSession old = session;
    waitingSinceT = Double.NaN;
    revision = next;
    session = next.session();
    session.tune(Json.word(next.setup().placement()), next.values());
    if (session != old) {
      session.takeOver(old);
    }
  }

  /** Any thread may ask. */
  public RuleRevision revision() {
    return revision;
  }

  /** Any thread may ask. */
  public Inspection inspect(boolean reloadWaiting) {
    RuleRevision now = revision;

    return new Inspection(
        now.setup(),
        now.rules().version(),
        reloadWaiting,
        history.lastSecond(),
        now.limits(),
        now.session().rules());
  }

  public Map<String, String> states() {
    return Map.copyOf(states);
  }

  public List<String> faults() {
    List<String> faults = new ArrayList<>(models.failures());
    faults.addAll(sensorFaults.details(conditioner.faults()));
    return faults;
  }

  public String rulesVersion() {
    return revision.rules().version();
  }

  /** Time spent so far in the rules, with the models and listeners that they called. */
  public long rulesAndModelNanos() {
    return rulesAndModelNanos;
  }

  public long modelNanos() {
    return models.nanos();
  }

  /** The newest sample's time, moved on by the silence since. */
  public double nowT() {
    return newestT + toldQuietSeconds;
  }

  private void keepTime() {
    if (nowT() >= nextMinuteT) {
      LocalDateTime local = startTime.plusSeconds((long) nowT());
      nextMinuteT = (long) nowT() + 60 - local.getSecond();
      clock(local);
    }
  }

  private void screened(Sample sample) {
    if (stop != null && samples() == 1) {
      conditioner.followGap(stop.seen(), stoppedSeconds + toldQuietSeconds);
    }
    if (sample.t() - newestT >= SILENCE_S) {
      quietFor(sample.t() - newestT);
    }
    toldQuietSeconds = 0;
    newestT = sample.t();
    keepTime();
    tap.accept(sample);
    conditioner.accept(sample);
  }

  private void motion(Motion motion) {
    history.add(motion);
    motionT = motion.getT();
    observer.motion(motion);
    long start = System.nanoTime();
    session.motion(motion);
    rulesAndModelNanos += System.nanoTime() - start;
  }

  private void walked(Walk walk) {
    walks.accept(walk);
    session.walk(walk);
  }

  private void gap(Gap gap) {
    stop = null;
    observer.gap(gap);
    session.gap(gap);
  }

  private void fault(Enum<?> fault, String detail) {
    if (sensorFaults.isNews(fault)) {
      session.fault(Json.word(fault), detail);
    }
  }

  /** The rules say so again with each posture, but a sensor that has gone silent gives none. */
  private void down(boolean down) {
    conditioner.down(down);
    states.put("fall", down ? "down" : "none");
  }

  private final class Output implements RuleOutput {
    @Override
    public Verdict classify(String model) {
      askedT = nowT();
      Verdict verdict = models.classify(revision.detectors(), model, motionT);
      if (!verdict.isFailed()) {
        observer.verdict(verdict);
      }
      return verdict;
    }

    @Override
    public void alert(Finding finding) {
      if (finding.type().equals(AlertTypes.PRE_IMPACT)) {
        warnedT = nowT();
      } else if (finding.type().equals(AlertTypes.FALL)) {
        down(true);
      } else if (finding.type().equals(AlertTypes.RECOVERED)) {
        down(false);
      }
      decisions.accept(
          Decision.of(finding, newestT, rulesVersion(), models.version(finding.model())));
    }

    @Override
    public void state(String name, String value) {
      if (states.size() < MAX_STATES || states.containsKey(name)) {
        states.put(name, value);
      }
    }

    @Override
    public void problem(String message) {
      problemListener.accept(message);
    }
  }
}

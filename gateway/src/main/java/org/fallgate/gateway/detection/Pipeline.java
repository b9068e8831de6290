package org.fallgate.gateway.detection;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.gateway.signal.Conditioner;
import org.fallgate.gateway.signal.Fault;
import org.fallgate.gateway.signal.SampleScreen;
import org.fallgate.models.ModelException;
import org.fallgate.rules.RuleOutput;
import org.fallgate.rules.RuleSession;
import org.fallgate.rules.RuleSet;
import org.fallgate.rules.event.Finding;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Verdict;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One wearer, from samples to decisions: screen, conditioner, rules and models. Live runs, replays
 * and evaluations all go through it. One thread drives it at a time, and hears the decisions.
 */
public final class Pipeline implements AutoCloseable {
  /** Rules hear of silence once it has lasted this long, and every second after. */
  static final int SILENCE_S = 2;

  // Beyond this the rest of a gap is told in one step.
  private static final int MAX_SILENCE_STEPS = 3600;
  private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);

  private final Detectors detectors;
  private final WearerSetup setup;
  private final Consumer<Decision> decisions;
  private final RuleSet rules;
  private final RuleSession session;
  private final SampleScreen screen = new SampleScreen(this::screened);
  private final Conditioner conditioner = new Conditioner(this::motion, this::fault);
  private final History history = new History();
  private final Map<String, String> states = new TreeMap<>();
  private final Map<String, String> modelVersions = new HashMap<>();
  private final Map<String, String> modelFailures = new TreeMap<>();
  private Consumer<Sample> tap = sample -> {};
  private double newestT;
  private double motionT;
  private long toldQuietSeconds;
  private long inferences;
  private long rulesAndModelNanos;
  private long modelNanos;

  Pipeline(Detectors detectors, WearerSetup setup, Consumer<Decision> decisions) {
    this.detectors = detectors;
    this.setup = setup;
    this.decisions = decisions;
    rules = detectors.rules(setup.profile());
    session =
        rules.start(
            setup.placement().name().toLowerCase(Locale.ROOT),
            rules.values(setup.preset(), setup.parameters()),
            new Output());
  }

  /** Takes the next sample. One that is not finite or out of order is counted and dropped. */
  public void accept(Sample sample) {
    screen.accept(sample);
  }

  /** Says that nothing has arrived since the last sample, which moves the rules' clock on. */
  public void quietFor(double seconds) {
    screen.quietFor(seconds);
    long whole = (long) seconds;
    long first = Math.max(SILENCE_S, toldQuietSeconds + 1);
    for (long quiet = first; quiet <= whole; quiet++) {
      toldQuietSeconds = quiet - first < MAX_SILENCE_STEPS ? quiet : whole;
      quiet = toldQuietSeconds;
      session.silence(newestT + toldQuietSeconds, toldQuietSeconds);
    }
  }

  public void battery(int percent) {
    session.battery(percent);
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
    return inferences;
  }

  /** Why no warning can come before an impact with this sensor, or null if one can. */
  public @Nullable String cannotWarn() {
    if (setup.placement() == Placement.POCKET) {
      return "a phone in a pocket does not move with the trunk";
    }
    if (!conditioner.hasGyro()) {
      return "the sensor has no gyroscope";
    }
    if (!conditioner.gyroSound()) {
      return "the gyroscope is faulty";
    }
    return samples() == 0 || conditioner.biasKnown() ? null : "learning the gyroscope's bias";
  }

  @Override
  public void close() {
    session.close();
  }

  /** Shows each accepted sample, on the wearer's clock, before it is used. */
  void tap(Consumer<Sample> observer) {
    tap = observer;
  }

  Map<String, String> states() {
    return Map.copyOf(states);
  }

  List<String> faults() {
    List<String> faults = new ArrayList<>(modelFailures.values());
    conditioner.faults().stream().sorted().forEach(fault -> faults.add(fault.detail()));
    return faults;
  }

  String rulesVersion() {
    return rules.version();
  }

  /** Time spent so far in the rules, with the models and listeners that they called. */
  long rulesAndModelNanos() {
    return rulesAndModelNanos;
  }

  long modelNanos() {
    return modelNanos;
  }

  private void screened(Sample sample) {
    if (sample.t() - newestT >= SILENCE_S) {
      quietFor(sample.t() - newestT);
    }
    toldQuietSeconds = 0;
    newestT = sample.t();
    tap.accept(sample);
    conditioner.accept(sample);
  }

  private void motion(Motion motion) {
    history.add(motion);
    motionT = motion.getT();
    long start = System.nanoTime();
    session.motion(motion);
    rulesAndModelNanos += System.nanoTime() - start;
  }

  private void fault(Fault fault) {
    session.fault(fault.name().toLowerCase(Locale.ROOT), fault.detail());
  }

  private final class Output implements RuleOutput {
    @Override
    public Verdict classify(String model) {
      long start = System.nanoTime();
      inferences++;
      try {
        Classifier classifier = detectors.classifier(model);
        Verdict verdict = classifier.classify(history, motionT);
        modelVersions.computeIfAbsent(model, name -> classifier.version());
        modelFailures.remove(model);
        return verdict;
      } catch (ModelException e) {
        if (modelFailures.put(model, "Model " + model + " failed; thresholds decide.") == null) {
          LOG.error("Model {} failed, so thresholds decide: {}", model, e.getMessage());
        }
        return Verdict.failure(motionT, model);
      } finally {
        modelNanos += System.nanoTime() - start;
      }
    }

    @Override
    public void alert(Finding finding) {
      decisions.accept(
          new Decision(
              finding.type(),
              newestT,
              finding.rule(),
              rules.version(),
              finding.model(),
              modelVersions.get(finding.model()),
              finding.confidence(),
              finding.impactT(),
              finding.warningT(),
              finding.unconfirmed(),
              finding.degraded(),
              finding.detail()));
    }

    @Override
    public void state(String name, String value) {
      states.put(name, value);
    }
  }
}

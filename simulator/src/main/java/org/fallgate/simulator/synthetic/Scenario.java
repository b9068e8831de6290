package org.fallgate.simulator.synthetic;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/**
 * Synthetic motion of one resident, from a simple physical model; the same for the same seed. It is
 * for demonstrations and load, and counts toward no accuracy figure. One thread takes the samples;
 * any may {@link #interrupt}.
 */
public final class Scenario implements Iterator<Sample> {
  /** The rate that most wearables are set to. */
  public static final double USUAL_RATE_HZ = 100;

  private static final double LONGEST_STEP_S = 0.0025;

  private final List<Step> script;
  private final boolean endless;
  private final double rateHz;
  private final Random random;
  private final BeltSensorModel body;
  private final Deque<Step> steps = new ArrayDeque<>();
  private final Deque<PoseTransition> phases = new ArrayDeque<>();
  private final AtomicReference<@Nullable List<Step>> interruption = new AtomicReference<>();
  private Pose from = Movements.STANDING;
  private Pose pose = Movements.STANDING;
  private double elapsedS;
  private long count;

  /** The time that is skipped after the phase under way. */
  private double silentS;

  private volatile @Nullable Double lastImpactT;

  private Scenario(List<Step> script, boolean endless, double rateHz, long seed) {
    if (script.isEmpty() || !(rateHz > 0)) {
      throw new IllegalArgumentException("A scenario needs a step and a positive rate");
    }
    this.script = List.copyOf(script);
    this.endless = endless;
    this.rateHz = rateHz;
    // Neighbouring seeds give java.util.Random nearly the same first numbers.
    this.random = new Random(seed * 0x9E3779B97F4A7C15L);
    this.body = new BeltSensorModel(random);
    steps.addAll(script);
    plan();
  }

  /** Goes through the script once, starting from standing. */
  public static Scenario once(List<Step> script, double rateHz, long seed) {
    return new Scenario(script, false, rateHz, seed);
  }

  /** Goes through the script again and again, never twice quite alike. */
  public static Scenario endless(List<Step> script, double rateHz, long seed) {
    return new Scenario(script, true, rateHz, seed);
  }

  /** Drops what was planned and does these steps now; an endless script then starts over. */
  public void interrupt(List<Step> instead) {
    interruption.set(List.copyOf(instead));
  }

  /** When the latest fall so far met the floor, on the samples' clock; null before the first. */
  public @Nullable Double lastImpactT() {
    return lastImpactT;
  }

  /** How far it has got, with any silence at its end. */
  public double seconds() {
    return count / rateHz;
  }

  /** All the samples that are left of a scenario that ends. */
  public List<Sample> remaining() {
    if (endless) {
      throw new IllegalStateException("An endless scenario has no last sample");
    }
    List<Sample> samples = new ArrayList<>();
    forEachRemaining(samples::add);
    return samples;
  }

  @Override
  public boolean hasNext() {
    return !phases.isEmpty();
  }

  @Override
  public Sample next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    double t = count++ / rateHz;
    // A fall cannot be called off in mid-air.
    boolean falling = phases.stream().anyMatch(PoseTransition::endsInImpact);
    List<Step> instead = falling ? null : interruption.getAndSet(null);
    if (instead != null) {
      steps.clear();
      steps.addAll(instead);
      phases.clear();
      from = pose;
      elapsedS = 0;
      plan();
    }
    int parts = (int) Math.ceil(1 / rateHz / LONGEST_STEP_S);
    for (int i = 0; i < parts && hasNext(); i++) {
      advance(t, 1 / rateHz / parts);
    }
    return body.read(t);
  }

  private void advance(double t, double dtS) {
    PoseTransition phase = phases.element();
    elapsedS += dtS;
    pose = phase.at(from, elapsedS);
    body.advance(pose, dtS);
    if (elapsedS >= phase.seconds()) {
      if (phase.endsInImpact()) {
        lastImpactT = t;
      }
      count += Math.round(silentS * rateHz);
      phases.remove();
      from = pose;
      elapsedS = 0;
      plan();
    }
  }

  private void plan() {
    if (steps.isEmpty() && endless) {
      steps.addAll(script);
    }
    if (phases.isEmpty() && !steps.isEmpty()) {
      Step step = steps.remove();
      silentS = step.activity() == Activity.SILENT ? step.seconds() : 0;
      phases.addAll(Movements.of(step, pose, random));
    }
  }
}

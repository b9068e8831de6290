package org.fallgate.gateway.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Lets through only usable samples, in order, on the wearer's clock: seconds from the first. A jump
 * in time is believed only when later samples agree with it, so one wild time stamp cannot shut out
 * the samples after it, and a sensor that restarts its clock is not ignored for ever.
 */
public final class SampleScreen {
  // Far beyond any wearable's range: such numbers are garbage, and would swamp the filters.
  private static final double MAX_G = 400;
  private static final double MAX_DPS = 40_000;

  private static final double JUMP_S = 0.25;
  // Anything less old is a repeated or overtaken packet.
  private static final double RESTART_BEHIND_S = 2;
  private static final double RESTART_PROOF_S = 0.5;
  private static final double NEW_CLOCK_AHEAD_S = 86_400;
  private static final int MAX_HELD = 1000;

  private final Consumer<Sample> next;
  private final List<Sample> held = new ArrayList<>();
  private double origin = Double.NaN;
  private double newestT;
  private double quietSeconds;
  private long accepted;
  private long dropped;

  public SampleScreen(Consumer<Sample> next) {
    this.next = next;
  }

  public void accept(Sample sample) {
    if (!plausibleTime(sample) || !plausibleMotion(sample)) {
      dropped++;
    } else if (Double.isNaN(origin)) {
      origin = sample.t();
      pass(sample);
    } else {
      place(sample);
    }
  }

  /** Says how long nothing has arrived, which is how far a restarted clock is set ahead. */
  public void quietFor(double seconds) {
    quietSeconds = seconds;
  }

  public long accepted() {
    return accepted;
  }

  public long dropped() {
    return dropped;
  }

  private void place(Sample sample) {
    double step = sample.t() - origin - newestT;
    if (step > 0 && step <= JUMP_S) {
      dropHeld();
      pass(sample);
      return;
    }
    if (step <= 0 && step > -RESTART_BEHIND_S) {
      dropped++;
      return;
    }
    if (!held.isEmpty()) {
      double sinceHeld = sample.t() - held.get(held.size() - 1).t();
      if (sinceHeld <= 0 || sinceHeld > RESTART_BEHIND_S || held.size() == MAX_HELD) {
        dropHeld();
      }
    }
    held.add(sample);
    double proofSeconds = sample.t() - held.get(0).t();
    if (step > 0 ? proofSeconds > 0 : proofSeconds >= RESTART_PROOF_S) {
      if (step <= 0 || step > NEW_CLOCK_AHEAD_S) {
        origin = held.get(0).t() - newestT - Math.max(1, quietSeconds);
      }
      held.forEach(this::pass);
      held.clear();
    }
  }

  private void dropHeld() {
    dropped += held.size();
    held.clear();
  }

  private void pass(Sample sample) {
    double t = sample.t() - origin;
    if (accepted > 0 && t <= newestT) {
      dropped++;
      return;
    }
    newestT = t;
    quietSeconds = 0;
    accepted++;
    next.accept(origin == 0 ? sample : sample.at(t));
  }

  /** Written so that NaN fails the comparison. */
  static boolean plausibleTime(Sample s) {
    return Math.abs(s.t()) < 1e12;
  }

  /** Written so that NaN fails each comparison. */
  static boolean plausibleMotion(Sample s) {
    return Math.abs(s.ax()) + Math.abs(s.ay()) + Math.abs(s.az()) < MAX_G
        && Math.abs(s.gx()) + Math.abs(s.gy()) + Math.abs(s.gz()) < MAX_DPS;
  }
}

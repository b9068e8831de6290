package org.fallgate.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;

/** A synthetic resident who gets up, walks and falls, again and again, on one unbroken clock. */
final class Resident {
  /** Long enough for a fall to be confirmed, also after the longest gap. */
  private static final double LYING_S = 7;

  /** Samples that never reach the hub, in seconds from the impact. */
  record Gap(double fromS, double toS) {
    static final Gap NONE = new Gap(0, 0);

    static final List<Gap> AROUND_IMPACT =
        List.of(new Gap(0.1, 1.9), new Gap(-0.1, 1), new Gap(-0.5, 0.5), new Gap(-1, 2));

    static final List<Gap> BEFORE_FALL =
        List.of(new Gap(-5, -4.7), new Gap(-6, -4.5), new Gap(-60, -5));
  }

  private final String id;
  private final Scenario motion;

  Resident(String id, long seed) {
    this.id = id;
    motion = Scenario.endless(Step.parse("stand:1,walk:6,fall:7.5,get-up:1"), 100, seed);
  }

  String id() {
    return id;
  }

  String samplesPath() {
    return "/api/v1/residents/" + id + "/samples";
  }

  /** From where the last call ended until the resident lies on the floor again. */
  List<Sample> nextFall(Gap gap) {
    List<Sample> samples = new ArrayList<>();
    Double earlier = motion.lastImpactT();
    while (Objects.equals(motion.lastImpactT(), earlier)) {
      samples.add(motion.next());
    }
    double impactT = motion.lastImpactT();
    while (samples.get(samples.size() - 1).t() < impactT + LYING_S) {
      samples.add(motion.next());
    }
    samples.removeIf(it -> it.t() > impactT + gap.fromS && it.t() < impactT + gap.toS);
    return samples;
  }

  /** A fall's samples, in two parts. */
  record Split(List<Sample> before, List<Sample> after) {}

  Split nextFallSplit(double afterImpactS) {
    List<Sample> samples = nextFall(Gap.NONE);
    double splitT = motion.lastImpactT() + afterImpactS;
    int first = (int) samples.stream().filter(it -> it.t() <= splitT).count();
    return new Split(samples.subList(0, first), samples.subList(first, samples.size()));
  }

  /** The next tenth of a second. */
  List<Sample> nextPacket() {
    return Stream.generate(motion::next).limit(10).toList();
  }
}

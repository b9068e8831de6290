package org.fallgate.simulator.evaluation.training;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.dataset.Trial;

/** Decides what is computed from each recording. One thread gives it the trials, in their order. */
final class Variants {
  private static final int COPIES_PER_SYNTHETIC_HANDLING = 6;
  private static final int HANDLINGS_PER_COPY = 8;
  private static final double DAILY_S_PER_COPY = 100;

  private record Seat(DecomposedMotion body, double t) {}

  private final int copies;
  private final RandomGenerator random;
  private final Augmentation variations;

  /** The latest sitting down of each person, so that nobody's motion joins another's. */
  private final Map<String, Seat> seats = new HashMap<>();

  /** Stumbles are rare, and get three times as many copies. */
  Variants(int copies, RandomGenerator random) {
    this.copies = copies;
    this.random = random;
    variations = new Augmentation(random);
  }

  TrainingExample topple() {
    return variations.recorded(SyntheticTopple.make(random));
  }

  List<TrainingExample> of(Trial trial, DecomposedMotion body, double eventT) {
    List<TrainingExample> worn =
        switch (trial.kind()) {
          case FALL -> ofFall(trial, body, eventT);
          case NEAR_FALL -> ofNearFall(body, eventT);
          case DAILY -> ofDaily(trial, body);
        };
    List<TrainingExample> all = new ArrayList<>();
    worn.forEach(
        it -> all.add(variations.worn(variations.perhapsUnconscious(it), trial.placement())));
    if (trial.kind() == Kind.DAILY) {
      handling(trial, body).forEach(it -> all.add(variations.recorded(it)));
    }
    return all;
  }

  private List<TrainingExample> ofFall(Trial trial, DecomposedMotion body, double impactT) {
    List<TrainingExample> made = new ArrayList<>();
    for (int copy = 0; copy < copies; copy++) {
      made.add(variations.paced(body, Kind.FALL, impactT));
      if (!body.samples().get(0).hasGyro()) {
        continue;
      }
      if (copy % 2 == 0) {
        SyntheticNearFall.of(body, impactT, random).map(this::perhapsDeeper).ifPresent(made::add);
      } else {
        variations.goingDown(body, impactT).ifPresent(made::add);
        UprightFall.of(body, impactT, random)
            .map(it -> random.nextDouble() < 0.3 ? Dips.risen(it, random) : it)
            .ifPresent(made::add);
      }
      Seat seat = seats.get(person(trial));
      if (seat != null && copy % 4 == 0 && trial.placement() == Placement.WAIST) {
        double keptDrop = random.nextDouble() < 0.35 ? 1 : random.nextDouble(0, 0.2);
        List<Sample> sitting = GoingToBed.sitting(seat.body, seat.t, random);
        made.add(GoingToBed.after(sitting, body, impactT, keptDrop, random));
      }
    }
    return made;
  }

  private List<TrainingExample> ofNearFall(DecomposedMotion body, double eventT) {
    List<TrainingExample> made = new ArrayList<>();
    for (int copy = 0; copy < 3 * copies; copy++) {
      made.add(perhapsDeeper(variations.paced(body, Kind.NEAR_FALL, eventT)));
    }
    return made;
  }

  private TrainingExample perhapsDeeper(TrainingExample nearFall) {
    return random.nextDouble() < 0.35 ? Dips.deepened(nearFall, random) : nearFall;
  }

  private List<TrainingExample> ofDaily(Trial trial, DecomposedMotion body) {
    List<TrainingExample> made = new ArrayList<>();
    for (int copy = 0; copy < dailyCopies(body); copy++) {
      made.add(variations.paced(body, Kind.DAILY, Double.NaN));
    }
    if (trial.placement() != Placement.POCKET && body.samples().get(0).hasGyro()) {
      Optional<Double> lyingT = GoingToBed.lyingT(body);
      for (int copy = 0; lyingT.isPresent() && copy < copies; copy++) {
        made.add(GoingToBed.thrown(body, lyingT.get(), random));
      }
      GoingToBed.seatT(body).ifPresent(t -> seats.put(person(trial), new Seat(body, t)));
    }
    return made;
  }

  private List<TrainingExample> handling(Trial trial, DecomposedMotion body) {
    List<TrainingExample> made = new ArrayList<>();
    if (RealHandling.isIn(trial)) {
      for (RealHandling.Span span : RealHandling.spans(body)) {
        for (int copy = 0; copy < HANDLINGS_PER_COPY * copies; copy++) {
          made.add(RealHandling.copy(body, span, random));
        }
      }
      return made;
    }
    for (int copy = 0; copy < dailyCopies(body); copy++) {
      if (random.nextInt(COPIES_PER_SYNTHETIC_HANDLING) == 0) {
        made.add(OffBodyMotion.make(body, random));
      }
    }
    return made;
  }

  /** A copy of daily activity is a short piece of it, so a long recording gets more of them. */
  private int dailyCopies(DecomposedMotion body) {
    return copies * (int) Math.ceil(body.seconds() / DAILY_S_PER_COPY);
  }

  private static String person(Trial trial) {
    return trial.dataset() + " " + trial.subject() + " " + trial.placement();
  }
}

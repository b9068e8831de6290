package org.fallgate.simulator.evaluation.training;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.DoubleToIntFunction;
import java.util.function.IntConsumer;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.rules.event.Motion;
import org.fallgate.simulator.evaluation.Role;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.dataset.Recording;
import org.fallgate.simulator.recording.dataset.Trial;

/**
 * Writes training arrays through the gateway's own conditioner, so that signal code exists once.
 * Each trial is written as recorded; those of training and tuning subjects also in varied copies.
 */
public final class TrainingExport {
  private static final DoubleToIntFunction NO_LABEL = t -> -1;
  private static final int TRIALS_PER_TOPPLE = 200;

  private static final double SHORTEST_S = 3;

  private final int copies;
  private final Variants variants;

  public TrainingExport(int copies, long seed) {
    this.copies = copies;
    variants = new Variants(copies, new SplittableRandom(seed));
  }

  /**
   * Returns the number of examples written.
   *
   * @param progress hears how many trials are done
   * @param unreadable hears of each trial that is left out
   */
  public int write(
      List<Trial> trials,
      Path folder,
      IntConsumer progress,
      BiConsumer<Trial, BadInputException> unreadable)
      throws IOException {
    try (ArrayFiles files = new ArrayFiles(folder)) {
      int done = 0;
      for (Trial trial : trials) {
        // HAPT's terms forbid commercial use, so no model may learn from it.
        if (!trial.dataset().equals("hapt")) {
          try {
            add(files, trial);
          } catch (BadInputException e) {
            unreadable.accept(trial, e);
          }
        }
        progress.accept(++done);
      }
      for (int i = 0; i < copies * trials.size() / TRIALS_PER_TOPPLE; i++) {
        Role role = i % 5 == 0 ? Role.TUNE : Role.TRAIN;
        files.add(
            about("synthetic", role.word(), "topple", Placement.WAIST, role),
            variants.topple(),
            NO_LABEL);
      }
      files.writeIndex();
      return files.examples();
    }
  }

  private void add(ArrayFiles files, Trial trial) {
    Recording recording = trial.load();
    DecomposedMotion body = new DecomposedMotion(recording.samples());
    if (body.seconds() < SHORTEST_S) {
      return;
    }
    Role role = roleOf(trial);
    Map<String, Object> about =
        about(trial.dataset(), trial.subject(), trial.activity(), trial.placement(), role);
    about.put("file", trial.path().getFileName().toString());
    double eventT = eventT(trial.kind(), recording, body);
    files.add(
        about,
        new TrainingExample("recorded", trial.kind(), body.samples(), eventT),
        labels(recording));
    if (role != Role.TEST) {
      variants.of(trial, body, eventT).forEach(example -> files.add(about, example, NO_LABEL));
    }
  }

  /**
   * Outside the fixed split, a user's own labelled folder is learned from whole, and their KFall or
   * MobiAct copy is split by subject here.
   */
  private static Role roleOf(Trial trial) {
    if (Role.isFixed(trial)) {
      return Role.of(trial);
    }
    if (trial.inLabelledFolder()) {
      return Role.TRAIN;
    }
    int fifth = Math.floorMod(trial.subject().hashCode(), 5);
    return fifth == 0 ? Role.TEST : fifth == 1 ? Role.TUNE : Role.TRAIN;
  }

  /** A stumble has no label in time, so its worst moment is computed as the most violent one. */
  private static double eventT(Kind kind, Recording recording, DecomposedMotion body) {
    return switch (kind) {
      case FALL -> Objects.requireNonNullElse(recording.impactT(), Double.NaN);
      case NEAR_FALL ->
          body.motions().stream()
              .max(Comparator.comparingDouble(Motion::getActivityG))
              .map(motion -> motion.getT() - 0.2)
              .orElse(Double.NaN);
      case DAILY -> Double.NaN;
    };
  }

  private static DoubleToIntFunction labels(Recording recording) {
    List<Integer> labels = recording.labels();
    if (labels.isEmpty()) {
      return NO_LABEL;
    }
    int last = recording.samples().size() - 1;
    double perSecond = last / recording.samples().get(last).t();
    return t -> labels.get((int) Math.min(labels.size() - 1, Math.round(t * perSecond)));
  }

  private static Map<String, Object> about(
      String dataset, String subject, String activity, Placement placement, Role role) {
    return new HashMap<>(
        Map.of(
            "dataset",
            dataset,
            "subject",
            subject,
            "activity",
            activity,
            "placement",
            Json.word(placement),
            "role",
            role.word(),
            "file",
            ""));
  }
}

package org.fallgate.simulator.wearable.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.dataset.Datasets;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;

/**
 * What the benchmark's wearers do.
 *
 * @param source "recordings" or "synthetic"
 * @param mixed falls and other activities, in the proportion in which the datasets hold them
 */
record Workload(
    String source,
    List<LoopedRecording> mixed,
    List<LoopedRecording> falls,
    List<LoopedRecording> daily) {
  private static final int MIXED = 100;
  private static final int FALLS = 50;
  private static final int DAILY = 7;

  /** Waist sensors with a gyroscope, at 100 Hz or more, in trials of about the same length. */
  private static final List<String> DATASETS = List.of("sisfall", "fallalld", "kfall");

  static Workload recorded(Path folder) {
    List<Trial> trials =
        Datasets.find(folder).stream().filter(it -> DATASETS.contains(it.dataset())).toList();
    List<Trial> falls = trials.stream().filter(it -> it.kind() == Kind.FALL).toList();
    List<Trial> daily = trials.stream().filter(it -> it.kind() == Kind.DAILY).toList();
    if (falls.isEmpty() || daily.isEmpty()) {
      throw new BadInputException(
          folder
              + ": lacks falls or daily activity from SisFall, FallAllD or KFall;"
              + " add them, or unset FALLGATE_DATA for synthetic motion");
    }
    return new Workload(
        "recordings", spread(trials, MIXED), spread(falls, FALLS), spread(daily, DAILY));
  }

  static Workload synthetic() {
    List<LoopedRecording> falls =
        IntStream.range(0, FALLS)
            .mapToObj(i -> acted("stand:1,walk:" + (2 + i / 10.0) + ",fall:8", i))
            .toList();
    List<LoopedRecording> daily =
        IntStream.range(0, DAILY).mapToObj(i -> acted("daily", i)).toList();
    List<LoopedRecording> mixed = new ArrayList<>();
    for (int i = 0; i < MIXED / 4; i++) {
      mixed.addAll(List.of(falls.get(i), daily.get(i % DAILY)));
    }
    return new Workload("synthetic", mixed, falls, daily);
  }

  static LoopedRecording acted(String script, long seed) {
    return LoopedRecording.of(
        Scenario.once(Step.parse(script), Scenario.USUAL_RATE_HZ, seed).remaining());
  }

  /** A home: one resident falls, and the others go about their day. */
  List<LoopedRecording> home() {
    List<LoopedRecording> tracks = new ArrayList<>(falls.subList(0, 1));
    tracks.addAll(daily);
    return tracks;
  }

  /** Evenly through the list, so that a run is repeatable and nobody has picked. */
  private static List<LoopedRecording> spread(List<Trial> trials, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> LoopedRecording.of(trials.get(i * trials.size() / count).load().samples()))
        .toList();
  }
}

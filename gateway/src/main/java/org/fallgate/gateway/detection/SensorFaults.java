package org.fallgate.gateway.detection;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.signal.Fault;
import org.fallgate.gateway.signal.InputFault;
import org.jspecify.annotations.Nullable;

/**
 * One wearer's faults, each told once, a restart notwithstanding. Owned by its pipeline's thread.
 */
final class SensorFaults {
  /** A fault from before a restart that has not shown itself again by then has ended. */
  private static final double RECALL_SECONDS = 600;

  private final Set<String> toldBeforeRestart = new HashSet<>();
  private @Nullable InputFault input;

  void recall(Set<String> kinds) {
    toldBeforeRestart.addAll(kinds);
  }

  /** Whether a fault that has just been found is one that people have not heard of. */
  boolean isNews(Enum<?> fault) {
    return !toldBeforeRestart.remove(Json.word(fault));
  }

  /** Sets what is wrong with the data itself; true if that has changed. */
  boolean input(@Nullable InputFault now) {
    boolean changed = now != input;
    input = now;
    return changed;
  }

  List<String> details(Set<Fault> conditioned) {
    Stream<String> found = conditioned.stream().sorted().map(Fault::detail);
    return Stream.concat(Stream.ofNullable(input).map(InputFault::detail), found).toList();
  }

  /** The kinds that have been told and are not known to have ended. */
  Set<String> told(Set<Fault> conditioned, double secondsSinceStart) {
    if (secondsSinceStart > RECALL_SECONDS) {
      toldBeforeRestart.clear();
    }
    Set<String> kinds = new HashSet<>(toldBeforeRestart);
    conditioned.forEach(fault -> kinds.add(Json.word(fault)));
    if (input != null) {
      kinds.add(Json.word(input));
    }
    return kinds;
  }
}

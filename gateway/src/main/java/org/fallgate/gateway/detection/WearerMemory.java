package org.fallgate.gateway.detection;

import java.util.Objects;
import java.util.Set;
import org.fallgate.gateway.signal.LastSeen;
import org.fallgate.gateway.signal.UprightPosture;
import org.fallgate.rules.RuleMemory;
import org.jspecify.annotations.Nullable;

/**
 * What the hub knows of one wearer and must still know after a restart. Stored as JSON.
 *
 * @param upright null until a second of samples has been seen
 * @param faults the kinds of sensor fault that have been told and still last
 * @param stop null unless detection was stopped cleanly, and has not seen the wearer since
 * @param savedEpochMs when this was so, by the wall clock
 */
public record WearerMemory(
    RuleMemory rules,
    @Nullable UprightPosture upright,
    Set<String> faults,
    @Nullable Stop stop,
    long savedEpochMs) {
  /** The wearer at the last sample before a stop, and when that sample came by the wall clock. */
  public record Stop(LastSeen seen, long epochMs) {
    public Stop {
      Objects.requireNonNull(seen);
    }
  }

  /** A rule may change a number with every sample, which no SD card would outlast. */
  private static final long NUMBERS_EVERY_MS = 300_000;

  private static final double MOVED_DEGREES = 10;

  /** A restart into a wrong wall clock puts the long lie off by this much at most. */
  private static final double DOWN_STEP_SECONDS = 5;

  public WearerMemory {
    Objects.requireNonNull(rules);
    faults = Set.copyOf(faults);
  }

  /** Whether this differs enough from what was saved to be worth a write to the disk. */
  public boolean supersedes(WearerMemory saved) {
    return !rules.flags().equals(saved.rules.flags())
        || !faults.equals(saved.faults)
        || !Objects.equals(stop, saved.stop)
        || numbersAreDue(saved)
        || uprightMoved(saved.upright)
        || fallMovedOn(saved.rules);
  }

  private boolean numbersAreDue(WearerMemory saved) {
    return !Objects.equals(rules.numbers(), saved.rules.numbers())
        && Math.abs(savedEpochMs - saved.savedEpochMs) >= NUMBERS_EVERY_MS;
  }

  private boolean uprightMoved(@Nullable UprightPosture saved) {
    return upright != null
        && (saved == null
            || upright.learned() != saved.learned()
            || upright.direction().degreesTo(saved.direction()) > MOVED_DEGREES);
  }

  private boolean fallMovedOn(RuleMemory saved) {
    Double seconds = rules.downSeconds();
    Double savedSeconds = saved.downSeconds();
    if (seconds == null || savedSeconds == null) {
      return (seconds == null) != (savedSeconds == null);
    }
    return rules.longLieTold() != saved.longLieTold()
        || (!rules.longLieTold() && Math.abs(seconds - savedSeconds) >= DOWN_STEP_SECONDS);
  }
}

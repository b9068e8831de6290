package org.fallgate.gateway.detection;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Map;
import org.fallgate.rules.event.Walk;
import org.jspecify.annotations.Nullable;

/**
 * How someone moved over some time. Any two add up.
 *
 * @param watchedS for how long a sensor was worn and reporting, with steps being counted
 * @param pacedSteps each walk's cadence times its minutes, from which the mean cadence follows
 */
public record Mobility(
    double watchedS,
    double steps,
    double walkingS,
    double pacedSteps,
    double longestWalkS,
    double lyingS) {
  public static final Mobility NONE = new Mobility(0, 0, 0, 0, 0, 0);

  /** As the API and {@code replay} show it; {@code cadenceSpm} is null with no walk. */
  public record Shown(
      long steps,
      double walkingS,
      @JsonInclude @Nullable Double cadenceSpm,
      double longestWalkS,
      long lyingS) {}

  /** {@code share} is below 1 for a walk of which another sensor has told a part. */
  public static Mobility of(Walk walk, double share) {
    double seconds = walk.durationS() * share;
    return new Mobility(
        0, walk.steps() * share, seconds, walk.cadenceSpm() * seconds / 60, walk.durationS(), 0);
  }

  /** {@code states} are the rules', which say what counts as lying. */
  public static Mobility watched(double seconds, Map<String, String> states) {
    return new Mobility(seconds, 0, 0, 0, 0, "lying".equals(states.get("activity")) ? seconds : 0);
  }

  public Mobility plus(Mobility more) {
    return new Mobility(
        watchedS + more.watchedS,
        steps + more.steps,
        walkingS + more.walkingS,
        pacedSteps + more.pacedSteps,
        Math.max(longestWalkS, more.longestWalkS),
        lyingS + more.lyingS);
  }

  /** What takes this off a sum again, but for its longest walk. */
  public Mobility negated() {
    return new Mobility(-watchedS, -steps, -walkingS, -pacedSteps, 0, -lyingS);
  }

  public Shown shown() {
    return new Shown(
        Math.round(steps),
        tenths(walkingS),
        walkingS > 0 ? Double.valueOf(tenths(60 * pacedSteps / walkingS)) : null,
        tenths(longestWalkS),
        Math.round(lyingS));
  }

  private static double tenths(double value) {
    return Math.round(value * 10) / 10.0;
  }
}

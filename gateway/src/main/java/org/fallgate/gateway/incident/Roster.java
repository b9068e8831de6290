package org.fallgate.gateway.incident;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.fallgate.gateway.config.Config;

/**
 * Who is on duty for one resident at one moment.
 *
 * @param onDuty the ids of the channels whose {@code residents} and {@code hours} agree
 * @param plan the escalation with only these channels; a step with nobody on duty has given its
 *     time to the next
 */
public record Roster(Set<String> onDuty, Config.Escalation plan) {

  /** {@code resident} is empty for what is about the hub itself. */
  public static Roster of(Config config, String resident, Instant now) {
    LocalDateTime time = LocalDateTime.ofInstant(now, config.hub().zone());
    Set<String> onDuty =
        config.channels().stream()
            .filter(it -> (resident.isEmpty() || it.serves(resident)) && it.hours().includes(time))
            .map(Config.Channel::id)
            .collect(Collectors.toSet());
    Config.Escalation all = config.escalation();
    Map<Duration, Duration> moved = broughtForward(all, onDuty);
    List<Config.Step> steps = only(all.steps(), onDuty, moved);
    // The config is checked for such gaps, but not for a resident who has left it.
    return steps.isEmpty()
        ? new Roster(onDuty, all)
        : new Roster(
            onDuty,
            new Config.Escalation(
                steps, all.repeatEvery(), only(all.essentialSteps(), onDuty, moved)));
  }

  /** The new delay of each step that follows those with nobody on duty. */
  private static Map<Duration, Duration> broughtForward(Config.Escalation all, Set<String> onDuty) {
    Map<Duration, Duration> moved = new HashMap<>();
    Duration vacant = null;
    for (Duration after : all.steps().stream().map(Config.Step::after).distinct().toList()) {
      boolean staffed =
          all.essentialSteps().stream()
              .filter(step -> step.after().equals(after))
              .anyMatch(step -> step.channels().stream().anyMatch(onDuty::contains));
      if (!staffed && vacant == null) {
        vacant = after;
      } else if (staffed && vacant != null) {
        moved.put(after, vacant);
        vacant = null;
      }
    }
    return moved;
  }

  private static List<Config.Step> only(
      List<Config.Step> steps, Set<String> onDuty, Map<Duration, Duration> moved) {
    List<Config.Step> kept = new ArrayList<>();
    for (Config.Step step : steps) {
      List<String> channels = step.channels().stream().filter(onDuty::contains).toList();
      if (!channels.isEmpty()) {
        kept.add(new Config.Step(moved.getOrDefault(step.after(), step.after()), channels));
      }
    }
    return List.copyOf(kept);
  }

  public List<String> firstStep() {
    List<Config.Step> steps = plan.steps();
    return steps.stream()
        .filter(step -> step.after().equals(steps.get(0).after()))
        .flatMap(step -> step.channels().stream())
        .toList();
  }
}

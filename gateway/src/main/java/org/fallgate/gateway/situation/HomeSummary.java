package org.fallgate.gateway.situation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The whole home in one line. That says only the worst thing.
 *
 * @param trouble what a carer must know beside it: who cannot be reached, and who is not watched
 */
public record HomeSummary(Tone tone, String headline, String advice, List<String> trouble) {
  private static final int MAX_NAMES = 5;

  private record Resident(ResidentFacts facts, Situation situation) {}

  /**
   * @param failing the ids of the channels that have a problem
   * @param hubProblems whole sentences
   */
  public static HomeSummary of(
      List<ResidentFacts> everyone,
      List<String> failing,
      List<String> failingRelays,
      List<String> hubProblems) {
    List<String> ofRelays =
        failingRelays.isEmpty()
            ? List.of()
            : List.of("Relay not working: " + String.join(", ", failingRelays) + ".");
    List<Resident> all = everyone.stream().map(it -> new Resident(it, Situation.of(it))).toList();
    List<String> ofChannels = channelTrouble(everyone, failing);
    List<String> trouble =
        Stream.of(ofChannels, sensorTrouble(everyone), ofRelays, hubProblems)
            .flatMap(List::stream)
            .toList();
    Tone worst = all.stream().map(it -> it.situation.tone()).min(Tone::compareTo).orElse(Tone.OK);
    List<Resident> those = all.stream().filter(it -> it.situation.tone() == worst).toList();
    String names = listed(those.stream().map(Resident::facts));
    if (worst == Tone.ALARM) {
      return new HomeSummary(worst, alarm(those, names), those.size() > 1 ? names : "", trouble);
    } else if (worst == Tone.ATTENDED) {
      return new HomeSummary(worst, "Someone is with " + names, "", trouble);
    } else if (everyone.stream().anyMatch(it -> !it.detecting())) {
      return new HomeSummary(
          Tone.WARN, "Falls may not be noticed", "The hub has a fault.", trouble);
    } else if (everyone.stream().anyMatch(it -> it.care().unreachable())) {
      return new HomeSummary(
          Tone.WARN, "Nobody can be called", "A fall would show only here.", trouble);
    } else if (worst == Tone.WARN) {
      String headline = "Check " + those.size() + (those.size() == 1 ? " sensor" : " sensors");
      return new HomeSummary(worst, headline, names, trouble);
    } else if (!failing.isEmpty()) {
      String advice = "Not working: " + String.join(", ", failing);
      return new HomeSummary(Tone.WARN, "Alerts may not reach everyone", advice, trouble);
    } else if (!ofRelays.isEmpty()) {
      return new HomeSummary(Tone.WARN, "Some rooms may not be covered", ofRelays.get(0), trouble);
    } else if (worst == Tone.UNKNOWN) {
      String advice =
          Stream.of(Stage.PAUSED, Stage.PLANNED_REST, Stage.NOT_CLOSED, Stage.NOT_UP)
              .flatMap(
                  stage ->
                      line(
                          stage.headline + ": ",
                          those.stream()
                              .filter(it -> it.situation.stage() == stage)
                              .map(Resident::facts)))
              .collect(Collectors.joining(" "));
      return new HomeSummary(worst, "No open falls", advice, trouble);
    }
    return new HomeSummary(
        worst,
        "Everyone is all right",
        everyone.stream().anyMatch(it -> it.sensors().several())
            ? "No open falls, and a sensor is watching everyone."
            : "No open falls, and every sensor is reporting.",
        trouble);
  }

  private static String alarm(List<Resident> those, String names) {
    boolean help = those.stream().anyMatch(it -> it.facts.care().help());
    return those.size() == 1
        ? names + (help ? " called for help" : " had a fall")
        : those.size() + (help ? " residents need help" : " residents had a fall");
  }

  private static List<String> channelTrouble(List<ResidentFacts> everyone, List<String> failing) {
    boolean nobody = everyone.stream().allMatch(it -> it.care().unreachable());
    if (failing.isEmpty()) {
      return nobody && !everyone.isEmpty()
          ? List.of("No channel is set up, so nobody else is told.")
          : List.of();
    }
    return List.of(
        "Not getting through: %s. %s can be reached."
            .formatted(String.join(", ", failing), nobody ? "Nobody else" : "Not everyone"));
  }

  /** Also of those whose own situation is about a fall. */
  private static List<String> sensorTrouble(List<ResidentFacts> everyone) {
    Map<String, List<ResidentFacts>> byLabel = new TreeMap<>();
    for (ResidentFacts resident : everyone) {
      Stage stage = Situation.firstFrom(Stage.NO_DATA, resident).stage();
      if (resident.wearer() != null && stage.compareTo(Stage.POOR_SIGNAL) <= 0) {
        String label =
            stage.compareTo(Stage.NO_SIGNAL) <= 0 ? "No signal from " : stage.headline + ": ";
        byLabel.computeIfAbsent(label, absent -> new ArrayList<>()).add(resident);
      }
    }
    return byLabel.entrySet().stream()
        .flatMap(it -> line(it.getKey(), it.getValue().stream()))
        .toList();
  }

  private static Stream<String> line(String label, Stream<ResidentFacts> residents) {
    String names = listed(residents);
    return names.isEmpty() ? Stream.empty() : Stream.of(label + names + ".");
  }

  private static String listed(Stream<ResidentFacts> residents) {
    List<String> names = residents.map(ResidentFacts::name).toList();
    String first = String.join(", ", names.subList(0, Math.min(MAX_NAMES, names.size())));
    return names.size() > MAX_NAMES
        ? first + " and " + (names.size() - MAX_NAMES) + " more"
        : first;
  }
}

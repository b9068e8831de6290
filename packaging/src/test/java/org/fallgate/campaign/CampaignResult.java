package org.fallgate.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What a campaign did and found.
 *
 * @param missed falls whose impact the hub took before a clean stop, and that it never raised
 * @param answers how often each kind of message met each answer, which shows that the faults bit
 */
record CampaignResult(
    int played,
    int raised,
    List<FallLog.Loss> losses,
    List<String> missed,
    Map<Fault, Integer> faults,
    int killsOnFullDisk,
    int turnsWithStorageProblem,
    Map<String, Integer> answers) {

  List<FallLog.Loss> unexcused() {
    return losses.stream().filter(loss -> !loss.excused()).toList();
  }

  String text() {
    List<String> lines = new ArrayList<>(List.of("Falls"));
    lines.add(count(played, "played"));
    lines.add(count(raised, "raised"));
    lines.add(count(raised - losses.size(), "reached a person"));
    lines.add(count(losses.size() - unexcused().size(), "excused: ended while the disk was full"));
    lines.add(count(unexcused().size(), "lost"));
    lines.add(count(missed.size(), "never raised after a clean stop"));
    lines.add("Faults");
    faults.forEach((fault, times) -> lines.add(count(times, fault.toString())));
    lines.add(count(killsOnFullDisk, "of the kills and stops came while the disk was full"));
    lines.add(count(turnsWithStorageProblem, "turns in which the hub told of a storage problem"));
    lines.add("Receivers' answers");
    answers.forEach((answer, times) -> lines.add(count(times, answer)));
    losses.forEach(loss -> lines.add((loss.excused() ? "Excused " : "LOST ") + loss));
    missed.forEach(fall -> lines.add("MISSED " + fall));
    return String.join("\n", lines) + "\n";
  }

  private static String count(int number, String what) {
    return "%7d  %s".formatted(number, what);
  }
}

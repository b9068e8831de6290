package org.fallgate.campaign;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which falls the hub showed, which reached a person, and how each run ended. Any thread. */
final class FallLog {
  /**
   * @param run counts the hub's starts
   * @param diskFull whether the disk was full when the fall was first shown
   */
  record Raised(String id, String resident, int run, boolean diskFull) {}

  /**
   * @param stored whether the hub still knows the incident
   * @param attempts how the receivers met its messages
   */
  record Loss(Raised fall, boolean excused, boolean stored, String attempts) {
    @Override
    public String toString() {
      return "%s of %s, raised in run %d%s; %s; %s"
          .formatted(
              fall.id,
              fall.resident,
              fall.run,
              fall.diskFull ? " on a full disk" : "",
              stored ? "the hub has it" : "the hub has forgotten it",
              attempts);
    }
  }

  private final Map<String, Raised> raised = new LinkedHashMap<>();
  private final Set<String> reached = new HashSet<>();
  private final Map<String, Loss> losses = new LinkedHashMap<>();
  private final List<String> missed = new ArrayList<>();

  /** Numbers the spells of a full disk from 1; 0 while there is room. */
  private int spell;

  private int spells;
  private final Map<String, Integer> spellWhenRaised = new HashMap<>();
  private final Map<Integer, Integer> spellWhenKilled = new HashMap<>();

  synchronized void diskFull(boolean full) {
    spell = full ? ++spells : 0;
  }

  synchronized void shown(String id, String resident, int run) {
    raised.putIfAbsent(id, new Raised(id, resident, run, spell > 0));
    spellWhenRaised.putIfAbsent(id, spell);
  }

  synchronized void killed(int run) {
    spellWhenKilled.put(run, spell);
  }

  synchronized void reach(String id) {
    reached.add(id);
  }

  synchronized boolean isReached(String id) {
    return reached.contains(id);
  }

  synchronized int raisedCount() {
    return raised.size();
  }

  synchronized long raisedCount(String resident) {
    return raised.values().stream().filter(fall -> fall.resident.equals(resident)).count();
  }

  /** A fall that the hub had to raise, and did not. */
  synchronized void miss(String fall) {
    missed.add(fall);
  }

  synchronized List<String> missed() {
    return List.copyOf(missed);
  }

  /** Neither reached nor yet written off. */
  synchronized List<Raised> waiting() {
    return raised.values().stream()
        .filter(fall -> !reached.contains(fall.id) && !losses.containsKey(fall.id))
        .toList();
  }

  /**
   * Final: a restart in a later round may still send the fall, but it had its time. It is excused
   * only if the disk was full from before it was shown until its hub was killed, and it is gone.
   */
  synchronized void writeOff(Raised fall, boolean stored, String attempts) {
    boolean neverHadRoom =
        fall.diskFull && spellWhenRaised.get(fall.id).equals(spellWhenKilled.get(fall.run));
    losses.put(fall.id, new Loss(fall, neverHadRoom && !stored, stored, attempts));
  }

  synchronized List<Loss> losses() {
    return List.copyOf(losses.values());
  }
}

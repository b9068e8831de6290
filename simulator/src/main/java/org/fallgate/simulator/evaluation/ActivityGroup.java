package org.fallgate.simulator.evaluation;

import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fallgate.simulator.recording.dataset.Kind;

/**
 * Kinds of activity that are scored apart, since a total can hide that one of them has got worse.
 * Each is known by the codes of SisFall and FallAllD, or by a word in the activity's name.
 */
public enum ActivityGroup {
  /** Daphnet's long recordings start and end with the sensor in a hand. */
  HANDLING("parkinsons", "handl"),
  /** With turning in bed and rising from it. */
  LYING("D1[234]|A01[678]", "lying|lie|bed"),
  SITTING("D0[789]|D1[017]|A01[345]", "sit|chair"),
  BENDING("D1[56]|A028", "bend|pick"),
  OTHER,
  STUMBLES,
  FALLS;

  private final Predicate<String> names;

  ActivityGroup() {
    names = activity -> false;
  }

  ActivityGroup(String codes, String wordStarts) {
    names = Pattern.compile(codes + "|(?is)(.*[^a-z])?(" + wordStarts + ").*").asMatchPredicate();
  }

  public static ActivityGroup of(Kind kind, String activity) {
    return switch (kind) {
      case FALL -> FALLS;
      case NEAR_FALL -> STUMBLES;
      case DAILY ->
          Stream.of(values()).filter(it -> it.names.test(activity)).findFirst().orElse(OTHER);
    };
  }
}

package org.fallgate.simulator.synthetic;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.fallgate.gateway.BadInputException;

/**
 * One line of a script.
 *
 * @param seconds how long the resident carries on once the movement itself is done: walking after a
 *     stumble, lying after a fall
 */
public record Step(Activity activity, double seconds) {
  private static final double USUAL_SECONDS = 5;

  private static final Map<String, String> NAMED =
      Map.of(
          "demo", "stand:0,walk:1.2,stumble:2.6,fall:5,get-up:3,walk:12,sit:15,walk:5",
          "fall", "stand:1,walk:4,fall:8,get-up:6",
          "stumble", "stand:1,walk:4,stumble:6,stand:2",
          "daily", "stand:2,walk:10,sit:10,walk:6,lie-down:12,get-up:3");

  /**
   * The steps of a named scenario, or of a script such as {@code walk:5,fall:30,get-up}.
   *
   * @throws BadInputException if it is neither
   */
  public static List<Step> parse(String script) {
    return Arrays.stream(NAMED.getOrDefault(script, script).split(",", -1)).map(Step::one).toList();
  }

  private static Step one(String text) {
    String[] parts = text.strip().split(":", 2);
    for (Activity activity : Activity.values()) {
      if (word(activity).equalsIgnoreCase(parts[0])) {
        if (parts.length == 1) {
          return new Step(activity, USUAL_SECONDS);
        }
        if (parts[1].matches("\\d{1,7}(\\.\\d+)?")) {
          return new Step(activity, Double.parseDouble(parts[1]));
        }
      }
    }
    throw new BadInputException(
        "scenario step '%s' is not known; name demo, fall, stumble or daily, or list steps as in"
                .formatted(text)
            + " walk:5,fall:30 from "
            + Arrays.stream(Activity.values()).map(Step::word).collect(Collectors.joining(", ")));
  }

  private static String word(Activity activity) {
    return activity.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

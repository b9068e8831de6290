package org.fallgate.rules.run;

import com.espertech.esper.common.client.EventBean;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fallgate.rules.epl.EventSchema;
import org.fallgate.rules.event.Finding;
import org.fallgate.rules.run.InsertQueue.Insert;

/** Keeps a faulty rule's alerts from reaching people. Owned by the session's thread. */
public final class AlertGate {
  public static final int MAX_IN_WINDOW = 20;

  private static final Set<String> URGENCIES = Set.of("low", "normal", "high");
  private static final long WINDOW_MS = 10_000;
  private static final double MAX_AHEAD_SECONDS = 1;

  private static final class Window {
    long startMs;
    int count;
  }

  private final ProblemLog problems;
  private final Map<Integer, Window> windows = new HashMap<>();

  public AlertGate(ProblemLog problems) {
    this.problems = problems;
  }

  public boolean admits(Insert alert, long clockMs) {
    Object type = alert.event().get("type");
    if (type == null || type.toString().isBlank()) {
      problems.report(alert.rule(), "raised an alert with no type; select 'NAME' as type");
      return false;
    }
    if (alert.event().get("urgency") instanceof String urgency && !URGENCIES.contains(urgency)) {
      problems.report(
          alert.rule(),
          "gave an alert the urgency '"
              + urgency
              + "', so it has its usual one; use low, normal or high");
    }
    for (Insert cause = alert.cause(); cause != null; cause = cause.cause()) {
      // An alert that led to one of its own type has been told already.
      if (isAlert(cause) && type.equals(cause.event().get("type"))) {
        return false;
      }
    }
    Window window = windows.computeIfAbsent(alert.rule(), rule -> new Window());
    if (window.count == 0 || clockMs - window.startMs >= WINDOW_MS) {
      window.startMs = clockMs;
      window.count = 0;
    }
    if (++window.count > MAX_IN_WINDOW) {
      problems.report(
          alert.rule(),
          "raised over 20 alerts in 10 s, and the rest were dropped; make it alert once");
      return false;
    }
    return true;
  }

  /**
   * Puts the present in place of a time that has not come yet, or is no number. Later rules count
   * from these times, so a fall dated next year would keep every fall until then from being raised.
   */
  public void correctTimes(Insert alert, double nowT) {
    for (String field : List.of("impactT", "warningT")) {
      if (alert.event().get(field) instanceof Double t
          && !(Double.isFinite(t) && t <= nowT + MAX_AHEAD_SECONDS)
          && alert.event().getUnderlying() instanceof Map<?, ?> fields) {
        @SuppressWarnings("unchecked") // Alert is declared as a map of named fields.
        Map<String, Object> named = (Map<String, Object>) fields;
        named.put(field, nowT);
        problems.report(
            alert.rule(),
            "gave an alert a time that has not come yet, so the present was used; give %s in"
                    .formatted(field)
                + " seconds, as an event's t is");
      }
    }
  }

  public static boolean isAlert(Insert insert) {
    return insert.event().getEventType().getName().equals(EventSchema.ALERT);
  }

  public static Finding finding(EventBean alert, String rule) {
    return new Finding(
        String.valueOf(alert.get("type")),
        rule,
        (String) alert.get("model"),
        (Double) alert.get("confidence"),
        (Double) alert.get("impactT"),
        (Double) alert.get("warningT"),
        Boolean.TRUE.equals(alert.get("unconfirmed")),
        Boolean.TRUE.equals(alert.get("degraded")),
        (String) alert.get("detail"),
        URGENCIES.contains(String.valueOf(alert.get("urgency")))
            ? (String) alert.get("urgency")
            : null);
  }
}

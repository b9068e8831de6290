package org.fallgate.rules.epl;

import com.espertech.esper.common.client.configuration.Configuration;
import com.espertech.esper.common.client.configuration.common.ConfigurationCommon;
import com.espertech.esper.runtime.client.util.RuntimeVersion;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.fallgate.rules.event.Day;
import org.fallgate.rules.event.Gap;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Verdict;

/** The events and variables that every rule file may speak of. */
public final class EventSchema {
  public static final String MOTION = "Motion";
  public static final String VERDICT = "Verdict";
  public static final String SILENCE = "Silence";
  public static final String GAP = "Gap";
  public static final String BATTERY = "Battery";
  public static final String FAULT = "Fault";
  public static final String INPUT = "Input";
  public static final String CLASSIFY = "Classify";
  public static final String ALERT = "Alert";
  public static final String STATE = "State";
  public static final String CLOCK = "Clock";
  public static final String WALK = "Walk";
  public static final String DAY = "Day";

  public static final String PLACEMENT = "placement";
  public static final String LOCAL_HOUR = "localHour";
  public static final String LOCAL_DAY = "localDay";
  public static final String PAUSED = "paused";
  public static final List<String> VARIABLES = List.of(PLACEMENT, LOCAL_HOUR, LOCAL_DAY, PAUSED);
  public static final String FALL = "fall";
  public static final String LONG_LIE = "long_lie";
  public static final String RECOVERED = "recovered";

  /** Raise it when the same text would be compiled differently. */
  private static final int FORMAT = 6;

  private static final Map<String, Map<String, Object>> MAP_EVENTS =
      Map.of(
          SILENCE,
          Map.of("t", Double.class, "quietS", Double.class),
          BATTERY,
          Map.of("percent", Integer.class),
          FAULT,
          Map.of("kind", String.class, "detail", String.class),
          INPUT,
          Map.of(
              "t", Double.class,
              "name", String.class,
              "value", String.class,
              "number", Double.class,
              "active", Boolean.class,
              "changed", Boolean.class,
              "retained", Boolean.class),
          CLOCK,
          Map.of("t", Double.class, "dayOfWeek", Integer.class),
          WALK,
          Map.of(
              "t",
              Double.class,
              "durationS",
              Double.class,
              "steps",
              Integer.class,
              "cadenceSpm",
              Double.class,
              "regularity",
              Double.class),
          DAY,
          Day.types(),
          CLASSIFY,
          Map.of("model", String.class),
          STATE,
          Map.of("name", String.class, "value", String.class),
          ALERT,
          Map.of(
              "type",
              String.class,
              "model",
              String.class,
              "confidence",
              Double.class,
              "impactT",
              Double.class,
              "warningT",
              Double.class,
              "unconfirmed",
              Boolean.class,
              "degraded",
              Boolean.class,
              "urgency",
              String.class,
              "detail",
              String.class));

  private EventSchema() {}

  public static Configuration configuration() {
    Configuration configuration = new Configuration();
    ConfigurationCommon common = configuration.getCommon();
    common.addEventType(MOTION, Motion.class);
    common.addEventType(VERDICT, Verdict.class);
    common.addEventType(GAP, Gap.class);
    MAP_EVENTS.forEach((name, fields) -> common.addEventType(name, new TreeMap<>(fields)));
    common.addVariable(PLACEMENT, String.class, "");
    common.addVariable(LOCAL_HOUR, Double.class, null);
    common.addVariable(LOCAL_DAY, Integer.class, null);
    common.addVariable(PAUSED, Boolean.class, false);
    // By name, since the package that holds them depends on this one.
    common.addAnnotationImport("org.fallgate.rules.Parameter");
    common.addAnnotationImport("org.fallgate.rules.Persistent");
    return configuration;
  }

  /** Whether an alert of this type begins or ends the wait for a long lie. */
  public static boolean affectsLongLie(String type) {
    return type.equals(FALL) || type.equals(LONG_LIE) || type.equals(RECOVERED);
  }

  /** Each event with the names of its fields. */
  public static Map<String, List<String>> events() {
    Map<String, List<String>> events = new TreeMap<>();
    events.put(MOTION, getters(Motion.class));
    events.put(VERDICT, getters(Verdict.class));
    events.put(GAP, getters(Gap.class));
    MAP_EVENTS.forEach(
        (name, fields) -> events.put(name, fields.keySet().stream().sorted().toList()));
    return events;
  }

  /** Empty for an event that a rule file made. */
  public static List<String> fields(String event) {
    return events().getOrDefault(event, List.of());
  }

  private static List<String> getters(Class<?> type) {
    return Arrays.stream(type.getDeclaredMethods())
        .map(Method::getName)
        .filter(name -> name.matches("(get|is)[A-Z].*"))
        .map(name -> name.replaceFirst("get|is", ""))
        .map(name -> Character.toLowerCase(name.charAt(0)) + name.substring(1))
        .sorted()
        .toList();
  }

  /** Changes whenever classes compiled against this schema would no longer fit it. */
  public static String fingerprint() {
    StringBuilder text = new StringBuilder(FORMAT + RuntimeVersion.RUNTIME_VERSION + events());
    new TreeMap<>(MAP_EVENTS).forEach((name, fields) -> text.append(name + new TreeMap<>(fields)));
    return text.toString();
  }
}

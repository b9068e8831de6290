package org.fallgate.rules;

import com.espertech.esper.common.client.configuration.Configuration;
import com.espertech.esper.common.client.configuration.common.ConfigurationCommon;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Signal;
import org.fallgate.rules.event.Verdict;

/** The events and variables that every rule file may speak of. */
final class Vocabulary {
  static final String MOTION = "Motion";
  static final String VERDICT = "Verdict";
  static final String SILENCE = "Silence";
  static final String BATTERY = "Battery";
  static final String FAULT = "Fault";
  static final String CLASSIFY = "Classify";
  static final String ALERT = "Alert";
  static final String STATE = "State";
  static final String PLACEMENT = "placement";

  private static final Map<String, Map<String, Object>> MAP_EVENTS =
      Map.of(
          SILENCE, Map.of("t", Double.class, "quietS", Double.class),
          BATTERY, Map.of("percent", Integer.class),
          FAULT, Map.of("kind", String.class, "detail", String.class),
          CLASSIFY, Map.of("model", String.class),
          STATE, Map.of("name", String.class, "value", String.class),
          ALERT,
              Map.of(
                  "type", String.class,
                  "model", String.class,
                  "confidence", Double.class,
                  "impactT", Double.class,
                  "warningT", Double.class,
                  "unconfirmed", Boolean.class,
                  "degraded", Boolean.class,
                  "detail", String.class));

  private Vocabulary() {}

  static Configuration configuration(String placement) {
    Configuration configuration = new Configuration();
    ConfigurationCommon common = configuration.getCommon();
    common.addEventType(MOTION, Motion.class);
    common.addEventType(VERDICT, Verdict.class);
    MAP_EVENTS.forEach((name, fields) -> common.addEventType(name, new TreeMap<>(fields)));
    common.addVariable(PLACEMENT, String.class, placement);
    common.addAnnotationImport(Parameter.class);
    return configuration;
  }

  /** Changes whenever classes compiled against this vocabulary would no longer fit it. */
  static String fingerprint() {
    StringBuilder text = new StringBuilder(Arrays.toString(Signal.values()));
    new TreeMap<>(MAP_EVENTS).forEach((name, fields) -> text.append(name + new TreeMap<>(fields)));
    return text.toString();
  }
}

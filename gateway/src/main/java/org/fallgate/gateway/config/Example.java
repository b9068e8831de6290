package org.fallgate.gateway.config;

import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fallgate.gateway.detection.DayRecord;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.Preset;
import org.fallgate.rules.event.Input;
import org.jspecify.annotations.Nullable;

/**
 * An installer's claim that some motion must, or must not, raise certain alerts.
 *
 * @param place its {@code file:line}
 * @param recording null when it has a synthetic {@code scenario} instead
 * @param setup the named resident's setup, or the default, with the example's own changes
 * @param placement null unless the example or its resident says where the sensor is
 * @param at the local time of the first sample, if rules should know one
 * @param inputs what buttons and room sensors report meanwhile, in order of time
 */
public record Example(
    String place,
    String name,
    @Nullable Path recording,
    @Nullable String scenario,
    WearerSetup setup,
    @Nullable Placement placement,
    @Nullable LocalDateTime at,
    List<String> raises,
    List<String> never,
    List<TimedInput> inputs,
    List<DayRecord> days,
    boolean paused) {

  /** {@code after} counts from the first sample. */
  public record TimedInput(Duration after, Input input) {}

  /** Lies beside the rule files. */
  public static final String FILE_NAME = "examples.yaml";

  public static final String TIME_REMEDY = "write it like 23:30, or 2027-01-31T23:30";

  /** A Monday, so that an example with no date gives the same result on any day. */
  public static final LocalDate ANY_DAY = LocalDate.of(2024, 1, 1);

  /** Reads a list of examples, or throws {@code BadInputException} with the line and the remedy. */
  public static List<Example> load(Path file, Map<String, WearerSetup> residents) {
    return ConfigNode.load(file).items().stream().map(item -> read(item, residents)).toList();
  }

  /** A time of day, with or without a date before it; empty if the text is neither. */
  public static Optional<LocalDateTime> time(String text) {
    try {
      return Optional.of(
          text.contains("T")
              ? LocalDateTime.parse(text)
              : ANY_DAY.atTime(LocalTime.parse(text.indexOf(':') == 1 ? "0" + text : text)));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static Example read(ConfigNode item, Map<String, WearerSetup> residents) {
    item.allow(
        "name",
        "recording",
        "scenario",
        "inputs",
        "days",
        "paused",
        "raises",
        "never",
        "at",
        "resident",
        "profile",
        "preset",
        "placement",
        "parameters");
    ConfigNode recording = item.get("recording");
    ConfigNode scenario = item.get("scenario");
    if (recording.given() ? scenario.given() : !scenario.given() && !item.get("days").given()) {
      throw item.refused("give either 'recording: FILE' or 'scenario: STEPS'");
    }
    List<String> raises = item.get("raises").items().stream().map(ConfigNode::text).toList();
    List<String> never = item.get("never").items().stream().map(ConfigNode::text).toList();
    if (raises.isEmpty() && never.isEmpty()) {
      throw item.refused("claims nothing; add 'raises: [fall]' or 'never: [fall]'");
    }
    ConfigNode resident = item.get("resident");
    if (resident.given() && residents.isEmpty()) {
      throw resident.refused("residents come from a config; add --config FILE");
    }
    WearerSetup base =
        resident.or(
            WearerSetup.DEFAULT,
            id -> residents.getOrDefault(id.oneOf(residents.keySet()), WearerSetup.DEFAULT));
    Map<String, Double> parameters = new HashMap<>(base.parameters());
    parameters.putAll(item.get("parameters").numbers());
    ConfigNode where = item.get("placement");
    Placement placement = where.or(base.placement(), word -> word.constant(Placement.class));
    LocalDateTime at =
        item.get("at").optional(it -> time(it.text()).orElseThrow(() -> it.refused(TIME_REMEDY)));
    return new Example(
        item.place(),
        item.get("name")
            .or(
                (recording.given() ? recording : scenario).or("days", ConfigNode::text),
                ConfigNode::text),
        recording.optional(path -> path.path("")),
        recording.given() ? null : scenario.or("stand:1", ConfigNode::text),
        new WearerSetup(
            item.get("profile").or(base.profile(), ConfigNode::id),
            item.get("preset").or(base.preset(), word -> word.constant(Preset.class)),
            placement,
            parameters),
        where.given() || resident.given() ? placement : null,
        at,
        raises,
        never,
        inputs(item.get("inputs")),
        ExampleDays.read(item.get("days"), at == null ? ANY_DAY : at.toLocalDate()),
        item.get("paused").or(false, ConfigNode::flag));
  }

  private static List<TimedInput> inputs(ConfigNode list) {
    List<TimedInput> inputs = new ArrayList<>();
    Map<String, String> latest = new HashMap<>();
    for (ConfigNode item : list.items()) {
      item.allow("after", "name", "value", "retained");
      Duration after = item.get("after").duration(Duration.ZERO);
      if (!inputs.isEmpty() && after.compareTo(inputs.get(inputs.size() - 1).after) < 0) {
        throw item.get("after").refused("is before the input above; list them in order of time");
      }
      String name = item.get("name").id();
      String value = item.get("value").text();
      boolean retained = item.get("retained").or(false, ConfigNode::flag);
      if (!Input.isNoReading(value)) {
        boolean changed = !value.equals(latest.put(name, value));
        inputs.add(
            new TimedInput(after, new Input(name, value, Input.state(value), changed, retained)));
      }
    }
    return List.copyOf(inputs);
  }
}

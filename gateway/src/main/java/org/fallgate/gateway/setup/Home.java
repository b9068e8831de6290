package org.fallgate.gateway.setup;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.jspecify.annotations.Nullable;

/**
 * What {@code setup} has been told, which it fills into the config that {@code init} writes.
 *
 * @param shared other machines may connect
 * @param phones in the order in which they are called
 * @param heartbeat empty for none
 */
public record Home(
    boolean shared,
    List<Resident> residents,
    List<Phone> phones,
    List<Relay> relays,
    String heartbeat) {
  private static final int STEP_MINUTES = 3;

  /** {@code location} and {@code offHours} may be empty. The first sensor has the token. */
  public record Resident(
      String id,
      String name,
      String location,
      List<Sensor> sensors,
      String offHours,
      String token) {}

  /** {@code wearable} is null for a phone. */
  public record Sensor(@Nullable BleDevice wearable, String placement) {}

  public record Phone(String id, String name, String topicUrl, String replyUrl, String token) {}

  public record Relay(String id, String name, String token) {}

  public String fill(String template) {
    int from = template.indexOf("  - id: ann\n");
    int to = template.indexOf("\nrules:\n");
    String top =
        replace(
            template.substring(0, from),
            "# carers: ",
            list(
                "carers",
                phones,
                it -> "{name: %s, token: %s}".formatted(quoted(it.name), quoted(it.token))));
    top = replace(top, "  bind: ", shared ? "  bind: 0.0.0.0" : "");
    String end = template.substring(to).replaceFirst("(?m)^#   - \\{after.*\\n.*\\n", "");
    end =
        replace(
            end,
            "  # - {id: phone, ",
            items(
                phones,
                it ->
                    "{id: %s, type: ntfy, url: %s, reply_url: %s}"
                        .formatted(quoted(it.id), quoted(it.topicUrl), quoted(it.replyUrl))));
    end =
        replace(
            end,
            "# escalation:",
            list(
                "escalation",
                phones,
                it ->
                    "{after: %dm, notify: [%s]}"
                        .formatted(STEP_MINUTES * phones.indexOf(it), quoted(it.id))));
    end =
        replace(
            end,
            "# relays: ",
            list(
                "relays",
                relays,
                it ->
                    "{id: %s, name: %s, token: %s}"
                        .formatted(quoted(it.id), quoted(it.name), quoted(it.token))));
    end =
        replace(
            end,
            "# heartbeat: ",
            heartbeat.isEmpty() ? "" : "heartbeat: {url: " + quoted(heartbeat) + "}");
    return top
        + residents.stream()
            .map(it -> resident(template.substring(from, to), it))
            .collect(Collectors.joining())
        + end;
  }

  private static String resident(String block, Resident who) {
    List<String> sensors =
        IntStream.range(0, who.sensors.size()).mapToObj(i -> sensor(who, i)).toList();
    String text = replace(block, "  - id: ", "  - id: " + quoted(who.id));
    text = replace(text, "    name: ", "    name: " + quoted(who.name));
    text =
        replace(
            text,
            "    sensor: ",
            sensors.size() == 1
                ? "    sensor: " + sensors.get(0)
                : "    sensors:\n      - " + String.join("\n      - ", sensors));
    text = replace(text, "    placement: ", "    placement: " + who.sensors.get(0).placement);
    text =
        replace(
            text,
            "    # off_hours: ",
            who.offHours.isEmpty() ? "" : "    off_hours: " + quoted(who.offHours));
    return replace(
        text,
        "    # location: ",
        who.location.isEmpty() ? "" : "    location: " + quoted(who.location));
  }

  private static String sensor(Resident who, int index) {
    Sensor sensor = who.sensors.get(index);
    BleDevice wearable = sensor.wearable;
    List<String> keys =
        new ArrayList<>(
            who.sensors.size() == 1
                ? List.of()
                : List.of("id: " + sensorId(index), "placement: " + sensor.placement));
    keys.add(
        wearable == null
            ? "type: network"
            : "type: ble, address: %s, codec: %s"
                .formatted(quoted(wearable.address()), wearable.codec()));
    if (index == 0 || wearable == null) {
      keys.add("token: " + quoted(index == 0 ? who.token : NewConfig.token()));
    }
    return "{" + String.join(", ", keys) + "}";
  }

  private static String sensorId(int index) {
    return index == 0 ? SensorId.MAIN : "spare" + (index == 1 ? "" : index);
  }

  /** Replaces the first line that starts so, unless there is nothing to put there. */
  private static String replace(String text, String start, String lines) {
    return lines.isEmpty()
        ? text
        : text.replaceFirst(
            "(?m)^" + Pattern.quote(start) + ".*$", Matcher.quoteReplacement(lines));
  }

  private static <T> String list(String key, List<T> all, Function<T, String> item) {
    return all.isEmpty() ? "" : key + ":\n" + items(all, item);
  }

  private static <T> String items(List<T> all, Function<T, String> item) {
    return all.stream().map(it -> "  - " + item.apply(it)).collect(Collectors.joining("\n"));
  }

  /** A JSON string is a YAML one. */
  private static String quoted(String text) {
    return Json.write(text);
  }
}

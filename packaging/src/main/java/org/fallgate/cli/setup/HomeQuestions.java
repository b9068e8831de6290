package org.fallgate.cli.setup;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiFunction;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Endpoint;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.setup.Home;
import org.fallgate.gateway.setup.NewConfig;
import org.jspecify.annotations.Nullable;

/** Asks who lives here, what they wear, and whom to call. Used once. */
final class HomeQuestions {
  private static final int LONGEST_ID = 24;

  private final Terminal terminal;
  private final SensorFinder finder;

  HomeQuestions(Terminal terminal, @Nullable String bus) {
    this.terminal = terminal;
    finder = new SensorFinder(terminal, bus);
  }

  Home ask() {
    List<Home.Resident> residents =
        each(terminal.required("Who lives here?"), "Who else? (Enter for nobody)", this::resident);
    String server =
        terminal
            .ask(
                "Calls go to the ntfy app. Through which server?",
                "https://ntfy.sh",
                HomeQuestions::webAddress)
            .replaceAll("/+$", "");
    List<Home.Phone> phones =
        each(
            terminal.required("Whose phone is called first?"),
            "And next, three minutes later? (Enter for nobody)",
            (id, name) ->
                new Home.Phone(id, name, topic(server), topic(server), NewConfig.token()));
    String relay = "Name a place with a relay, such as Upstairs. (Enter for no more)";
    List<Home.Relay> relays =
        each(
            terminal.text(relay), relay, (id, name) -> new Home.Relay(id, name, NewConfig.token()));
    boolean needed =
        !relays.isEmpty()
            || residents.stream()
                .flatMap(it -> it.sensors().stream())
                .anyMatch(it -> it.wearable() == null);
    boolean shared =
        needed
            || terminal.agrees("May phones and tablets on this network open the hub's page?", true);
    String heartbeat =
        terminal.ask(
            "A dead hub can tell nobody. Which address of an outside monitor should it fetch each minute? (Enter for none)",
            "",
            it -> it.isEmpty() ? it : webAddress(it));
    return new Home(shared, residents, phones, relays, heartbeat);
  }

  /** {@code item} is given an id of its own and a name, until a name is empty. */
  private <T> List<T> each(String first, String next, BiFunction<String, String, T> item) {
    Set<String> ids = new HashSet<>();
    List<T> items = new ArrayList<>();
    for (String name = first; !name.isEmpty(); name = terminal.text(next)) {
      String plain =
          Normalizer.normalize(name, Normalizer.Form.NFKD)
              .toLowerCase(Locale.ROOT)
              .replaceAll("\\p{M}", "")
              .replaceAll("[^a-z0-9]+", "-");
      String stem =
          plain.substring(0, Math.min(LONGEST_ID, plain.length())).replaceAll("^-|-$", "");
      String id = stem;
      for (int n = items.size() + 1; id.isEmpty() || !ids.add(id); n++) {
        id = (stem.isEmpty() ? "no" : stem) + "-" + n;
      }
      items.add(item.apply(id, name));
    }
    return items;
  }

  private Home.Resident resident(String id, String name) {
    String location = terminal.text("Where should help come to? (an address or a room)");
    List<Home.Sensor> sensors = new ArrayList<>();
    do {
      BleDevice wearable = finder.choose().orElse(null);
      String where = "Where is it worn?";
      sensors.add(
          new Home.Sensor(
              wearable,
              wearable == null
                  ? terminal.oneOf(where, "pocket", "waist", "chest")
                  : terminal.oneOf(where, "waist", "chest", "pocket")));
    } while (terminal.agrees("Has " + name + " another sensor, to wear while one charges?", false));
    String offHours =
        terminal.ask(
            "When is no sensor worn? (such as 22:00-07:00; Enter if one always is)",
            "",
            HomeQuestions::hours);
    return new Home.Resident(id, name, location, sensors, offHours, NewConfig.token());
  }

  private static String hours(String answer) {
    try {
      ConfigFile.parse(
          "residents: [{id: a, sensor: {type: network}, off_hours: %s}]"
              .formatted(answer.isEmpty() ? "null" : Json.write(answer)),
          Path.of(""));
      return answer;
    } catch (BadInputException e) {
      throw new BadInputException("write it like 22:00-07:00, or Mon-Fri 09:00-17:00");
    }
  }

  private static String webAddress(String answer) {
    if (Endpoint.parse(answer).filter(it -> it.scheme().matches("https?")).isEmpty()) {
      throw new BadInputException("write an address that starts with https:// or http://");
    }
    return answer;
  }

  private static String topic(String server) {
    return server + "/fallgate-" + NewConfig.token();
  }
}

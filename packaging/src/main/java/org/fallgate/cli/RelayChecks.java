package org.fallgate.cli;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.sensor.radio.Relays;
import org.fallgate.gateway.setup.Check;
import org.fallgate.simulator.wearable.Site;

/** What {@code doctor} asks a running hub about its relays. */
final class RelayChecks {
  private static final String RELAYS = "relays";

  private RelayChecks() {}

  static List<Check> of(Config config) throws InterruptedException {
    if (config.relays().isEmpty()) {
      return List.of();
    }
    String unreachable =
        config.http().bind().isLoopbackAddress()
            ? "; other machines cannot reach the hub until http.bind is 0.0.0.0"
            : "";
    try (Site site = new Site(config, null, null)) {
      return Stream.of(Json.convert(site.gateway().status().path(RELAYS), Relays.Status[].class))
          .map(
              it ->
                  it.problem() == null
                      ? Check.ok(RELAYS, it.id() + " is connected, and its Bluetooth works")
                      : Check.fail(
                          RELAYS,
                          it.id() + ": " + it.problem() + (it.connected() ? "" : unreachable)))
          .toList();
    } catch (IOException | BadInputException e) {
      return List.of(Check.warn(RELAYS, "not checked: " + e.getMessage() + unreachable));
    }
  }
}

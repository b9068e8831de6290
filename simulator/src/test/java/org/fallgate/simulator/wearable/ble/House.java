package org.fallgate.simulator.wearable.ble;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.CuttableLink;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Receiver;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.relay.HubAddress;
import org.fallgate.gateway.relay.Relay;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;

/** A hub, the relays Upstairs and Garden, and Ann with one wearable, who stands until told. */
final class House implements AutoCloseable {
  static final List<String> RELAYS = List.of("upstairs", "garden");

  final Receiver family = new Receiver();
  final List<BluezStandIn> machines = new ArrayList<>(List.of(BluezStandIn.start()));
  final List<CuttableLink> links = new ArrayList<>();
  final List<Relay> relays = new ArrayList<>();
  final VirtualWearable ann;
  final String yaml;
  volatile Gateway gateway;
  private final MotionPump pump = new MotionPump();
  private final Scenario motion = Scenario.endless(Step.parse("stand:600"), 100, 1);
  Config config;
  private Hub.Lines events;

  /** She starts at this machine; the hub's is 0. */
  House(Path folder, String codec, int machine) throws IOException {
    yaml =
        Hub.HTTP
            + family.channel()
            + """
        ble: {bus: "%s"}
        relays: [{id: upstairs, name: Upstairs, token: %s}, {id: garden, token: %s}]
        residents: [{id: ann, sensor: {type: ble, address: "02:00:00:00:01:01", codec: %s}}]
        """
                .formatted(machines.get(0).busAddress(), token(0), token(1), codec);
    config = ConfigFile.parse(yaml, folder);
    startHub();
    for (int i = 0; i < RELAYS.size(); i++) {
      machines.add(machines.get(0).beside());
      links.add(new CuttableLink(() -> gateway.port()));
      relays.add(
          new Relay(
              HubAddress.of(links.get(i).url(), token(i), null), machines.get(1 + i).busAddress()));
    }
    Hub.eventually(
        () -> hub().json("/api/v1/status").path("relays").findValuesAsText("connected"),
        List.of("true", "true")::equals);
    ann = machines.get(0).add(config.sensors().get(0).bluetooth());
    pump.add(ann, motion);
    walkTo(machine);
  }

  static String token(int relay) {
    return "token-of-the-relay-" + relay;
  }

  void startHub() {
    gateway = Gateway.start(config);
    events = hub().events();
  }

  Hub hub() {
    return Hub.admin(gateway.port());
  }

  List<JsonNode> alerts(String type) {
    return events.data().stream().filter(it -> it.path("type").asText().equals(type)).toList();
  }

  JsonNode awaitFall() {
    return Hub.eventually(() -> hub().json("/api/v1/incidents"), it -> !it.isEmpty())
        .at("/0/alert");
  }

  void walkTo(int machine) {
    ann.moveTo(machines.get(machine));
    awaitSamples(machine == 0 ? "" : RELAYS.get(machine - 1), 100);
  }

  void awaitSamples(String heardBy, int more) {
    long before =
        Hub.eventually(() -> hub().resident(0), it -> it.path("heard_by").asText().equals(heardBy))
            .path("samples")
            .asLong();
    Hub.eventually(() -> hub().resident(0), it -> it.path("samples").asLong() > before + more);
  }

  void act(String steps) {
    pump.between(
        () -> {
          motion.interrupt(Step.parse(steps));
          return true;
        });
  }

  /** Returns when she has lain for a few seconds. */
  void fall() throws InterruptedException {
    act("walk:5,fall:600");
    Hub.patiently().until(() -> pump.between(motion::lastImpactT) != null);
    Thread.sleep(5000);
  }

  @Override
  public void close() throws IOException {
    pump.close();
    relays.forEach(Relay::close);
    events.close();
    gateway.close();
    for (CuttableLink link : links) {
      link.close();
    }
    machines.forEach(BluezStandIn::close);
    family.close();
  }
}

package org.fallgate.campaign;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import org.fallgate.gateway.CuttableLink;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.process.Build;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.fallgate.simulator.wearable.ble.BluezStandIn;
import org.fallgate.simulator.wearable.ble.MotionPump;
import org.fallgate.simulator.wearable.ble.VirtualWearable;

/** One more resident, whose wearable is heard by a relay process. They move in real time. */
final class RelayedResident implements AutoCloseable {
  static final String ID = "upstairs";
  static final String RELAYS =
      "ble: {bus: 'unix:path=/nonexistent'}\nrelays: [{id: up, token: token-of-the-relay}]\n";
  static final String ENTRY =
      "{id: upstairs, sensor: {type: ble, address: '02:00:00:00:01:01', codec: movesense}}";

  private static final Duration TIME_TO_RAISE = Duration.ofSeconds(45);

  private final WatchedHub hub;
  private final FallLog log;
  private final Path output;
  private final BluezStandIn bluez = BluezStandIn.start();
  private final MotionPump pump = new MotionPump();
  private final Scenario motion = Scenario.endless(Step.parse("stand:600"), 100, 1);
  private final VirtualWearable wearable =
      bluez.add(new BleDevice("02:00:00:00:01:01", "movesense"));
  private final CuttableLink link;
  private Process relay;

  RelayedResident(WatchedHub hub, FallLog log, Path logs) throws IOException {
    this.hub = hub;
    this.log = log;
    output = logs.resolve("relay.log");
    link = new CuttableLink(hub::port);
    pump.add(wearable, motion);
    startRelay();
  }

  private void startRelay() throws IOException {
    relay =
        new ProcessBuilder(
                Build.current()
                    .command(
                        "relay",
                        "--hub",
                        link.url(),
                        "--token",
                        "token-of-the-relay",
                        "--bus",
                        bluez.busAddress()))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(output.toFile()))
            .start();
  }

  private void act(String steps) {
    pump.between(
        () -> {
          motion.interrupt(Step.parse(steps));
          return true;
        });
  }

  /** Each such fall must be raised, since a living relay has received it. */
  void fallUnder(Fault fault) throws IOException, InterruptedException {
    if (fault == Fault.RELAY_KILL) {
      relay.destroyForcibly().onExit().join();
      startRelay();
    }
    Hub.eventually(
        () ->
            hub.status()
                .path("residents")
                .valueStream()
                .filter(it -> it.path("id").asText().equals(ID))
                .findFirst()
                .orElseThrow(),
        it ->
            it.path("link").asText().equals("streaming")
                && it.path("seconds_since_data").asDouble(9) < 0.3
                && wearable.isStreaming());
    hub.readIncidentList();
    long earlier = log.raisedCount(ID);
    link.cut(fault == Fault.RELAY_CUT);
    Double lastImpactT = pump.between(motion::lastImpactT);
    act("walk:5,fall:600");
    Hub.patiently().until(() -> !Objects.equals(pump.between(motion::lastImpactT), lastImpactT));
    if (fault == Fault.KILL_BEHIND_RELAY) {
      hub.restartAfter(Duration.ofMillis(500));
    } else if (fault == Fault.RELAY_CUT) {
      Thread.sleep(4000);
      link.cut(false);
    }
    Deadline deadline = Deadline.in(TIME_TO_RAISE);
    while (log.raisedCount(ID) == earlier && !deadline.passed()) {
      Thread.sleep(100);
      hub.status();
    }
    if (log.raisedCount(ID) == earlier) {
      log.miss("%s in run %d".formatted(fault, hub.run()));
    }
    act("get-up:600");
    Thread.sleep(6000);
  }

  @Override
  public void close() throws IOException {
    relay.destroyForcibly();
    pump.close();
    link.close();
    bluez.close();
  }
}

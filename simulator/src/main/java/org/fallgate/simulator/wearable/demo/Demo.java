package org.fallgate.simulator.wearable.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.web.DemoControls;
import org.fallgate.simulator.recording.RecordingFile;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.fallgate.simulator.wearable.BleLink;
import org.fallgate.simulator.wearable.GatewayClient;
import org.fallgate.simulator.wearable.ImpactTiming;
import org.fallgate.simulator.wearable.Link;
import org.fallgate.simulator.wearable.MotionSource;
import org.fallgate.simulator.wearable.Playback;
import org.fallgate.simulator.wearable.Sighting;
import org.fallgate.simulator.wearable.Simulation;
import org.fallgate.simulator.wearable.Wearable;
import org.fallgate.simulator.wearable.ble.BluezStandIn;
import org.jspecify.annotations.Nullable;

/**
 * An ordinary gateway on loopback, with its data in a temporary folder, and simulated residents who
 * reach it over real sockets. One thread starts, plays and closes it; any may steer or stop.
 */
public final class Demo implements DemoControls, AutoCloseable {
  private static final String RESIDENT = "room-1";
  private static final int USUAL_PORT = 8080;
  private static final long SEED = 1;
  private static final Duration LINGER = Duration.ofMillis(500);

  /** Over an hour without a mishap, so that whoever has pressed a button is not interrupted. */
  static final String CALM = ",walk:20,sit:20".repeat(100);

  /** A locally administered address, which no real sensor has. */
  private static final BleDevice SENSOR = new BleDevice("02:00:00:00:00:01", "movesense");

  /**
   * What to show.
   *
   * @param port null for 8080 if that is free, else any
   * @param recording null for synthetic motion, which repeats
   * @param limitS when to stop; infinite for never
   */
  public record Options(
      @Nullable Integer port, boolean ble, @Nullable RecordingFile recording, double limitS) {}

  private final Path folder;
  private final DiscardingWebhook family;
  private final @Nullable BluezStandIn bluez;
  private final Gateway gateway;
  private final GatewayClient client;
  private final Scenario scenario =
      Scenario.endless(Step.parse("demo"), Scenario.USUAL_RATE_HZ, SEED);
  private final Wearable wearable;

  /** None beside a recording, which is played alone. */
  private final @Nullable Neighbours neighbours;

  /** Starts the gateway; the resident waits for {@link #play}. */
  public static Demo start(Options options) throws IOException {
    RecordingFile recording = options.recording();
    MotionSource recorded = recording == null ? null : MotionSource.of(recording);
    int port = port(options.port());
    Path folder = Files.createTempDirectory("fallgate-demo");
    DiscardingWebhook family = null;
    BluezStandIn bluez = null;
    try {
      bluez = options.ble() ? BluezStandIn.start() : null;
      family = new DiscardingWebhook();
      String yaml = yaml(port, bluez, recording) + family.yaml();
      Gateway gateway = Gateway.start(ConfigFile.parse(yaml, folder));
      Demo demo = new Demo(folder, family, bluez, gateway, recorded, options.limitS());
      gateway.addDemo(demo);
      return demo;
    } catch (IOException | RuntimeException e) {
      remove(folder, family, bluez);
      throw e;
    }
  }

  private Demo(
      Path folder,
      DiscardingWebhook family,
      @Nullable BluezStandIn bluez,
      Gateway gateway,
      @Nullable MotionSource recorded,
      double limitS) {
    this.folder = folder;
    this.family = family;
    this.bluez = bluez;
    this.gateway = gateway;
    this.client = new GatewayClient(gateway.url(), null);
    Link link =
        bluez == null
            ? client.webSocketLink(SensorId.parse(RESIDENT))
            : new BleLink(bluez.add(SENSOR), false);
    MotionSource motion = recorded == null ? MotionSource.of(scenario) : recorded;
    this.wearable = new Wearable(RESIDENT, motion, link, Playback.realTime(limitS), SEED);
    this.neighbours = recorded == null ? new Neighbours(client, gateway.url()) : null;
  }

  /** Where the gateway answers. It asks for no token, since only this machine can reach it. */
  public String url() {
    return gateway.url();
  }

  @Override
  public boolean synthetic() {
    return wearable.synthetic();
  }

  /** Plays once, until the limit, the recording's end or {@link #stop}, and says how it went. */
  public List<ImpactTiming> play(Consumer<Sighting> listener)
      throws IOException, InterruptedException {
    Simulation simulation = new Simulation(client, List.of(wearable), listener);
    if (neighbours != null) {
      neighbours.start();
    }
    simulation.run(LINGER);
    return simulation.impactTimings();
  }

  /** The resident falls now, or once on their feet, and gets up after a while. */
  @Override
  public void fall() {
    takeOver();
    scenario.interrupt(Step.parse("fall:10,get-up:3" + CALM));
  }

  @Override
  public void stumble() {
    takeOver();
    scenario.interrupt(Step.parse("stumble:20" + CALM));
  }

  @Override
  public void sensorLost(boolean lost) {
    takeOver();
    wearable.silent(lost);
  }

  @Override
  public Map<String, Runnable> scenes() {
    return neighbours == null ? Map.of() : neighbours.scenes();
  }

  private void takeOver() {
    if (neighbours != null) {
      neighbours.dropScript();
    }
  }

  public void stop() {
    wearable.stop();
  }

  @Override
  public void close() throws IOException {
    if (neighbours != null) {
      neighbours.close();
    }
    wearable.close();
    gateway.close();
    remove(folder, family, bluez);
  }

  private static String yaml(
      int port, @Nullable BluezStandIn bluez, @Nullable RecordingFile recording) {
    Placement placement = recording == null ? Placement.WAIST : recording.placement();
    String sensor =
        bluez == null
            ? "{type: network}"
            : "{type: ble, address: '%s', codec: %s}".formatted(SENSOR.address(), SENSOR.codec());
    return """
        hub: {id: demo, name: Fallgate demo}
        http: {bind: 127.0.0.1, port: %s}
        residents:
          - {id: %s, name: Room 1 (%s), placement: %s, sensor: %s}
        """
            .formatted(
                port,
                RESIDENT,
                recording == null ? "synthetic" : "recording",
                Json.word(placement),
                sensor)
        + (recording == null ? Neighbours.YAML : "")
        + (bluez == null ? "" : "ble: {bus: '" + bluez.busAddress().replace("'", "''") + "'}\n");
  }

  private static int port(@Nullable Integer asked) {
    try (ServerSocket probe =
        new ServerSocket(asked == null ? USUAL_PORT : asked, 1, InetAddress.getLoopbackAddress())) {
      return asked == null ? probe.getLocalPort() : asked;
    } catch (IOException | IllegalArgumentException e) {
      if (asked == null) {
        return 0;
      }
      throw new BadInputException(
          "--port " + asked + ": " + e.getMessage() + "; choose another, or leave the option out");
    }
  }

  private static void remove(
      Path folder, @Nullable DiscardingWebhook family, @Nullable BluezStandIn bluez)
      throws IOException {
    if (family != null) {
      family.close();
    }
    if (bluez != null) {
      bluez.close();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    }
  }
}

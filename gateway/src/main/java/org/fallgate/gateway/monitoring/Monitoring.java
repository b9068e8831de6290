package org.fallgate.gateway.monitoring;

import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.care.CareService;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.WeeklyHours;
import org.fallgate.gateway.delivery.Channels;
import org.fallgate.gateway.detection.SelfTest;
import org.fallgate.gateway.detection.live.Detection;
import org.fallgate.gateway.homeassistant.MqttState;
import org.fallgate.gateway.sensor.input.Inputs;
import org.fallgate.gateway.sensor.radio.Relays;
import org.fallgate.gateway.situation.CareState;
import org.fallgate.gateway.situation.ResidentFacts;
import org.fallgate.gateway.situation.UnresolvedIncident;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells the world outside how the hub is: by metrics, the heartbeat, the retained MQTT state, and
 * alerts about the hub itself. Owned by the event loop; any thread may ask for {@link #stalls}.
 */
public final class Monitoring {
  private static final long STALL_CHECK_MS = 1000;
  private static final long MQTT_STATE_MS = 500;
  private static final long ID_IN_USE_SPACING_NANOS = Duration.ofHours(1).toNanos();
  private static final Logger LOG = LoggerFactory.getLogger(Monitoring.class);

  /** What is watched. */
  public record Parts(
      Detection detection,
      CareService care,
      Channels channels,
      Inputs inputs,
      Relays relays,
      Supplier<SelfTest> selfTest,
      MeterRegistry registry) {}

  private final Vertx vertx;
  private final Parts parts;
  private final Consumer<Alert> raise;
  private final HubMeters meters;
  private final HeartbeatSender heartbeat;
  private final List<Long> timers = new ArrayList<>();
  private Config config;
  private @Nullable SelfTest selfTestTold;
  private long idInUseToldNanos = System.nanoTime() - ID_IN_USE_SPACING_NANOS;

  /** It does nothing until it is started. */
  public Monitoring(Config config, Vertx vertx, Parts parts, Consumer<Alert> raise) {
    this.config = config;
    this.vertx = vertx;
    this.parts = parts;
    this.raise = raise;
    meters = new HubMeters(parts.registry, parts.care, parts.inputs, parts.relays, this::stalls);
    heartbeat =
        new HeartbeatSender(
            vertx, parts.channels, () -> stalls().isEmpty() && parts.care.reachesPeople());
  }

  public void start() {
    StallMonitor monitor = new StallMonitor(this::stalls, raise);
    timers.add(vertx.setPeriodic(STALL_CHECK_MS, id -> monitor.check()));
    timers.add(vertx.setPeriodic(STALL_CHECK_MS, id -> tellOfFailedSelfTest()));
    timers.add(
        vertx.setPeriodic(1, MQTT_STATE_MS, id -> parts.channels.state().ifPresent(this::publish)));
    configure(config);
  }

  public void configure(Config next) {
    config = next;
    if (next.nobodyToCall()) {
      LOG.error("No channel takes calls, so nobody would be told of a fall; add one to 'channels'");
    }
    meters.configure(next);
    heartbeat.configure(next.heartbeat());
  }

  public void stop() {
    timers.forEach(vertx::cancelTimer);
    heartbeat.configure(null);
  }

  /** The parts that have stopped working; empty when the gateway is healthy. */
  public List<String> stalls() {
    List<String> stalled = new ArrayList<>();
    if (!parts.detection.advancing()) {
      stalled.add(StallMonitor.DETECTION);
    }
    if (!parts.care.advancing()) {
      stalled.add(StallMonitor.INCIDENTS);
    }
    return stalled;
  }

  /** It names no resident, since every channel hears of the hub, also one that serves only some. */
  private void tellOfFailedSelfTest() {
    SelfTest latest = parts.selfTest.get();
    if (!latest.passed() && !latest.equals(selfTestTold)) {
      String detail = "Ask the installer to undo the last edit, or to run 'fallgate doctor'.";
      raise.accept(
          Alert.fromHub(AlertTypes.SELF_TEST_FAILED, Alert.NO_RESIDENT, Instant.now(), detail));
    }
    selfTestTold = latest;
  }

  /** Someone else has written the hub's retained state. People are told once an hour at most. */
  public void stateOverwritten() {
    long now = System.nanoTime();
    if (now - idInUseToldNanos >= ID_IN_USE_SPACING_NANOS) {
      idInUseToldNanos = now;
      String detail =
          "Something else writes this hub's state on the MQTT broker, and can hide a fall there."
              + " Give each hub its own hub.id; this one has '%s'.".formatted(config.hub().id());
      LOG.warn(detail);
      raise.accept(
          Alert.fromHub(AlertTypes.HUB_ID_IN_USE, Alert.NO_RESIDENT, Instant.now(), detail));
    }
  }

  private void publish(MqttState state) {
    config
        .residents()
        .forEach(
            resident ->
                state.update(
                    resident.id(),
                    facts(resident.id()),
                    parts.care.overview().stepsToday().getOrDefault(resident.id(), 0L)));
  }

  /** Gathers what a resident's situation is worked out from. They may have left the config. */
  public ResidentFacts facts(String id) {
    CareState care = parts.care.overview().careOf(id);
    String formerName =
        care.unresolved().stream().map(UnresolvedIncident::residentName).findFirst().orElse(id);
    return new ResidentFacts(
        config.resident(id).map(Config.Resident::name).orElse(formerName),
        care,
        parts.detection.sensors(id),
        config.resident(id).map(Config.Resident::offHours).orElse(WeeklyHours.NEVER),
        parts.inputs.status(id).stream()
            .flatMap(
                it ->
                    Stream.ofNullable(it.problem())
                        .map(
                            problem ->
                                new ResidentFacts.BrokenInput(it.name(), it.topic(), problem)))
            .findFirst()
            .orElse(null),
        stalls().isEmpty() && !parts.selfTest.get().failed().contains(id),
        ZonedDateTime.now(config.hub().zone()));
  }
}

package org.fallgate.gateway;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.delivery.Actuators;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.delivery.Channels;
import org.fallgate.gateway.delivery.MqttState;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.detection.Detection;
import org.fallgate.gateway.detection.WearerStatus;
import org.fallgate.gateway.incident.AckLinks;
import org.fallgate.gateway.incident.Incidents;
import org.fallgate.gateway.incident.Wearers;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.gateway.tuning.LiveRules;
import org.fallgate.gateway.web.DemoControls;
import org.fallgate.gateway.web.Events;
import org.fallgate.gateway.web.WebServer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * A running gateway, and the one place where its parts are wired. Samples arrive on the event loop
 * or a Bluetooth thread, are decided there or on a detection thread, and become incidents on the
 * incident thread. Any thread but those may start and close it.
 */
public final class Gateway implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);
  private static final long WATCH_MS = 1000;
  private static final long MIRROR_MS = 500;
  private static final long OPEN_SECONDS = 20;
  private static final long ID_IN_USE_SPACING_NANOS = 3_600_000_000_000L;

  private final Config config;

  /** Closed last to first: samples stop, detection drains, incidents are committed. */
  private final Deque<AutoCloseable> parts;

  private final Context loop;
  private final Events events;
  private final Actuators actuators;
  private final Incidents incidents;
  private final LiveRules rules;
  private final Detection detection;
  private final WebServer web;
  private final int port;
  private long idInUseToldNanos = System.nanoTime() - ID_IN_USE_SPACING_NANOS;

  /** Throws {@link BadInputException}, or the rules' and models' own, if it cannot start. */
  public static Gateway start(Config config) {
    return start(config, Duration.ZERO);
  }

  /**
   * The same, but where that plays one made-up fall to load the code that an alert needs, this goes
   * on for {@code practice}, so that Java also compiles it.
   */
  public static Gateway start(Config config, Duration practice) {
    Deque<AutoCloseable> parts = new ArrayDeque<>();
    try {
      return new Gateway(config, practice, parts);
    } catch (RuntimeException e) {
      close(parts);
      throw e;
    }
  }

  private Gateway(Config config, Duration practice, Deque<AutoCloseable> parts) {
    this.config = config;
    this.parts = parts;
    parts.push(DataDir.claim(config));
    rules = own(LiveRules.open(config));
    Vertx vertx = EventLoop.create();
    parts.push(() -> vertx.close().await(5, TimeUnit.SECONDS));
    loop = vertx.getOrCreateContext();
    events = new Events(loop);

    AckLinks links = AckLinks.open(config.dataDir());
    String mqttClientId = "fallgate-" + config.hub().id() + "-" + links.fingerprint();
    Channels channels = new Channels(config, loop, mqttClientId);
    parts.push(() -> channels.close().await(3, TimeUnit.SECONDS));
    actuators = own(channels.actuators());
    Bridge bridge = new Bridge();
    incidents = own(new Incidents(config, channels.byId(), bridge, links, bridge));
    Future<?> databaseOpen = Future.fromCompletionStage(incidents.open());

    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    Clock clock = Clock.system(config.hub().zone());
    awaitBriefly(databaseOpen);
    detection =
        own(
            new Detection(
                rules.detectors(),
                rules.setups(),
                this::raise,
                registry,
                clock,
                incidents.memories()));
    parts.push(rules::stop);
    rules.serve(detection);
    HubMeters.register(registry, config, incidents, this::stalls);

    Sensors sensors = own(new Sensors(config, loop, detection));
    web =
        new WebServer(
            vertx,
            new WebServer.Parts(
                config,
                detection,
                sensors.network(),
                incidents,
                events,
                links,
                registry,
                this::stalls));
    HttpServer server = onLoop(web::listen);
    parts.push(() -> server.close().await(3, TimeUnit.SECONDS));
    port = server.actualPort();
    links.serveAt(PublicUrl.of(config.http(), port));
    MqttState mqtt =
        channels.start(
            resident -> incidents.acknowledgeAll(resident, "mqtt"),
            resident -> incidents.resolveAll(resident, "mqtt"),
            this::hubIdInUse);
    incidents.start().join();
    sensors.connect(mqttClientId);
    watch(channels, mqtt);
  }

  /**
   * A disk that hangs must not leave everyone unwatched. What it holds is taken up when it can be.
   */
  private static void awaitBriefly(Future<?> databaseOpen) {
    try {
      databaseOpen.await(OPEN_SECONDS, TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      LOG.error("The database has not opened yet; starting without what was known of the wearers");
    }
  }

  /** Told once an hour at most. Event loop only. */
  private void hubIdInUse() {
    long now = System.nanoTime();
    if (now - idInUseToldNanos >= ID_IN_USE_SPACING_NANOS) {
      idInUseToldNanos = now;
      String detail =
          "Something else writes this hub's state on the MQTT broker, and can hide a fall there. Give each hub its own hub.id; this one has '%s'."
              .formatted(config.hub().id());
      LOG.warn(detail);
      raise(
          AlertJson.hubAlert(
              MessageTypes.HUB_ID_IN_USE, AlertJson.NO_RESIDENT, Instant.now(), detail));
    }
  }

  private <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  private <T> T onLoop(Supplier<Future<T>> work) {
    Promise<T> result = Promise.promise();
    loop.runOnContext(now -> Future.succeededFuture().compose(v -> work.get()).onComplete(result));
    return result.future().await();
  }

  private void watch(Channels channels, @Nullable MqttState mqtt) {
    Vertx vertx = loop.owner();
    StallMonitor watch = new StallMonitor(this::stalls, this::raise);
    List<Long> timers = new ArrayList<>();
    timers.add(vertx.setPeriodic(WATCH_MS, id -> watch.check()));
    if (mqtt != null) {
      timers.add(vertx.setPeriodic(1, MIRROR_MS, id -> mirror(mqtt)));
    }
    Config.Heartbeat heartbeat = config.heartbeat();
    if (heartbeat != null) {
      long everyMs = heartbeat.every().toMillis();
      timers.add(
          vertx.setPeriodic(
              1, everyMs, id -> watch.beat(channels, heartbeat, incidents.reachesPeople())));
    }
    parts.push(() -> timers.forEach(vertx::cancelTimer));
  }

  private void mirror(MqttState mqtt) {
    for (Config.Resident resident : config.residents()) {
      WearerStatus status = detection.status(resident.id());
      List<Incidents.Unresolved> falls = incidents.overview().of(resident.id());
      String newest = falls.isEmpty() ? null : falls.get(falls.size() - 1).id();
      mqtt.update(resident.id(), newest, sending(status), status.batteryPercent());
    }
  }

  private static boolean sending(WearerStatus status) {
    return status.secondsSinceData() != null && !"lost".equals(status.states().get("signal"));
  }

  /** Sends an alert everywhere, most urgent first, without blocking. */
  void raise(Alert alert) {
    String json = Json.write(AlertJson.of(alert));
    actuators.fire(alert, json);
    events.alert(alert, json, () -> incidents.submit(alert));
    logLater(alert, Level.INFO);
  }

  /** Last and on a worker, since a full pipe on stderr blocks whoever writes to it. */
  private void logLater(Alert alert, Level level) {
    loop.runOnContext(afterTheStream -> loop.executeBlocking(() -> log(alert, level)));
  }

  private static boolean log(Alert alert, Level level) {
    String detail = alert.decision().detail();
    String who = alert.resident().isEmpty() ? "hub" : alert.resident();
    LOG.atLevel(level).log("{}: {}{}", who, alert.type(), detail == null ? "" : ": " + detail);
    return true;
  }

  /** The parts that have stopped working; empty when the gateway is healthy. */
  public List<String> stalls() {
    List<String> stalled = new ArrayList<>();
    if (!detection.advancing()) {
      stalled.add(StallMonitor.DETECTION);
    }
    if (!incidents.advancing()) {
      stalled.add(StallMonitor.INCIDENTS);
    }
    return stalled;
  }

  /** The port that the web server listens on, which the config may have left to the system. */
  public int port() {
    return port;
  }

  /** Where the web server is reached, with no slash at the end. */
  public String url() {
    return PublicUrl.of(config.http(), port);
  }

  /** For reloading rules and parameters. Saved rule files are taken up without being asked. */
  public LiveRules rules() {
    return rules;
  }

  /** Gives the page buttons that steer a simulated resident. */
  public void addDemo(DemoControls controls) {
    onLoop(
        () -> {
          web.addDemo(controls);
          return Future.succeededFuture(true);
        });
  }

  List<String> routes() {
    return web.routes();
  }

  @Override
  public synchronized void close() {
    close(parts);
  }

  private static void close(Deque<AutoCloseable> parts) {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        LOG.warn("A part did not stop cleanly: {}", e.toString());
      }
    }
  }

  /** What incidents need from the parts that are built after them. */
  private final class Bridge implements Wearers, Incidents.Listener {
    @Override
    public List<Sample> motion(String resident, double fromT, double toT) {
      // An overdue long lie is raised while detection is still being built.
      return detection == null ? List.of() : detection.clip(resident, fromT, toT);
    }

    @Override
    public boolean covered(String resident) {
      WearerStatus status = detection.status(resident);
      boolean usable = detection.sink(resident).problem() == null;
      return sending(status)
          && usable
          && !"no".equals(status.states().get("worn"))
          && detection.advancing();
    }

    @Override
    public boolean stillSo(String resident, String alertType) {
      WearerStatus status = detection.status(resident);
      return switch (alertType) {
        case AlertTypes.SIGNAL_LOST -> "lost".equals(status.states().get("signal"));
        case AlertTypes.NOT_WORN -> "no".equals(status.states().get("worn"));
        case AlertTypes.SENSOR_FAULT -> !status.faults().isEmpty();
        default -> true;
      };
    }

    @Override
    public void raised(Alert alert) {
      events.alert(alert.resident(), Json.write(AlertJson.of(alert)));
      log(alert, Level.INFO);
    }

    @Override
    public void changed(ObjectNode incident) {
      events.incident(incident.path("resident").asText(), Json.write(incident));
    }
  }
}

package org.fallgate.gateway;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.care.CareService;
import org.fallgate.gateway.care.IncidentView;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.Actuators;
import org.fallgate.gateway.delivery.Channels;
import org.fallgate.gateway.detection.live.Detection;
import org.fallgate.gateway.monitoring.Monitoring;
import org.fallgate.gateway.notification.AckLinks;
import org.fallgate.gateway.reload.LiveRules;
import org.fallgate.gateway.sensor.Sensors;
import org.fallgate.gateway.sensor.input.Inputs;
import org.fallgate.gateway.sensor.input.RunningReaders;
import org.fallgate.gateway.sensor.radio.Radios;
import org.fallgate.gateway.sensor.radio.Relays;
import org.fallgate.gateway.setup.DataDir;
import org.fallgate.gateway.web.DemoControls;
import org.fallgate.gateway.web.Events;
import org.fallgate.gateway.web.PublicUrl;
import org.fallgate.gateway.web.WebServer;
import org.fallgate.rules.Compiling;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A running gateway, and the one place where its parts are wired. Samples arrive on the event loop
 * or a Bluetooth thread, are decided on a detection thread, and become care on the incident thread.
 * Any thread but those may start and close it.
 */
public final class Gateway implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);
  private static final long OPEN_SECONDS = 20;

  /** Closed last to first: reloads end, samples stop, detection drains, incidents are committed. */
  private final Deque<AutoCloseable> parts;

  private final Context loop;
  private final Events events;
  private final AckLinks links;
  private final Channels channels;
  private final Actuators actuators;
  private final CareService care;
  private final LiveRules rules;
  private final Detection detection;
  private final Sensors sensors;
  private final Radios radios;
  private final Relays relays;
  private final Inputs inputs;
  private final Monitoring monitoring;
  private final WebServer web;
  private final int port;
  private volatile String url = "";

  /** Throws {@link BadInputException}, or the rules' and models' own, if it cannot start. */
  public static Gateway start(Config config) {
    Deque<AutoCloseable> parts = new ArrayDeque<>();
    try {
      return new Gateway(config, parts);
    } catch (RuntimeException e) {
      close(parts);
      throw e;
    }
  }

  private Gateway(Config saved, Deque<AutoCloseable> parts) {
    this.parts = parts;
    parts.push(DataDir.claim(saved));
    rules = own(LiveRules.open(saved, Compiling.APART));
    Config config = rules.config();
    Vertx vertx = EventLoop.create();
    parts.push(() -> vertx.close().await(5, TimeUnit.SECONDS));
    loop = vertx.getOrCreateContext();
    events = new Events(loop, id -> rules.config().nameOf(id));
    links = AckLinks.open(config.dataDir());
    String mqttClientId = "fallgate-" + config.hub().id() + "-" + links.fingerprint();
    channels = new Channels(config, loop, mqttClientId);
    parts.push(() -> channels.close().await(3, TimeUnit.SECONDS));
    actuators = own(channels.actuators());
    // The first warning must not wait while Jackson learns how to write an alert.
    Json.write(Alert.fromHub(AlertTypes.TEST, Alert.NO_RESIDENT, Instant.now(), ""));

    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    Clock clock = Clock.system(config.hub().zone());
    detection = new Detection(this::raise, this::wearableCalls, registry, clock);
    care = own(new CareService(config, channels.byId(), detection, links, new IncidentNews()));
    own(detection);
    openDatabase();
    detect(config);

    radios = new Radios(detection, work -> vertx.executeBlocking(Executors.callable(work), false));
    sensors = own(new Sensors(config.ble(), loop, detection, radios, mqttClientId));
    relays = new Relays(vertx, radios, this::raise);
    inputs = own(new Inputs(loop, mqttClientId, inputTargets()));
    sensors.configure(config);
    monitoring = new Monitoring(config, vertx, watched(registry), this::raise);

    onLoop(() -> relays.configure(config));
    web = new WebServer(vertx, served(config, registry));
    HttpServer server = askLoop(web::listen);
    parts.push(() -> server.close().await(3, TimeUnit.SECONDS));
    port = server.actualPort();
    serveAt(config);

    channels.start(care, monitoring::stateOverwritten);
    care.start().join();
    inputs.configure(config);
    onLoop(monitoring::start);
    parts.push(() -> loop.runOnContext(now -> monitoring.stop()));
    parts.push(rules::stop);
    rules.subscribe(this::apply);
    rules.serve(detection);
  }

  /**
   * Hands a checked config to each part. A new resident is detected before anything can ask for
   * them, and one who has left is dropped only when nothing can.
   */
  private void apply(Config next) {
    detect(next);
    channels.configure(next);
    serveAt(next);
    care.configure(next, channels.byId()).join();
    sensors.configure(next);
    inputs.configure(next);
    onLoop(() -> relays.configure(next));
    onLoop(() -> web.configure(next));
    onLoop(() -> monitoring.configure(next));
    detection.keepOnly(rules.setups().keySet());
  }

  private Monitoring.Parts watched(PrometheusMeterRegistry registry) {
    return new Monitoring.Parts(
        detection, care, channels, inputs, relays, () -> rules.status().selfTest(), registry);
  }

  private WebServer.Parts served(Config config, PrometheusMeterRegistry registry) {
    return new WebServer.Parts(
        config,
        detection,
        sensors.network(),
        care,
        events,
        links,
        registry,
        monitoring::stalls,
        monitoring::facts,
        rules,
        inputs::status,
        radios,
        relays);
  }

  private void detect(Config config) {
    Map<SensorId, String> devices =
        config.sensors().stream()
            .collect(Collectors.toMap(Config.Sensor::id, Config.Sensor::device));
    detection.add(
        rules.detectors(),
        rules.setups(),
        id -> Objects.requireNonNull(devices.get(id)),
        care.memories());
  }

  private Inputs.Targets inputTargets() {
    return new Inputs.Targets(
        care,
        this::awaitsCancel,
        detection::input,
        new RunningReaders(rules)::of,
        (id, detail) -> raise(Alert.fromHub(AlertTypes.INPUT_FAULT, id, Instant.now(), detail)));
  }

  private void wearableCalls(String resident) {
    care.help(resident, "wearable");
  }

  private boolean awaitsCancel(String resident) {
    return !care.overview().careOf(resident).unresolved().isEmpty();
  }

  private void serveAt(Config config) {
    url = PublicUrl.of(config.http(), port);
    links.serveAt(url);
  }

  /**
   * A disk that hangs must not leave everyone unwatched. What it holds is taken up when it can be.
   */
  private void openDatabase() {
    try {
      Future.fromCompletionStage(care.open()).await(OPEN_SECONDS, TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      LOG.error("The database has not opened yet; starting without what was known of the wearers");
    }
  }

  private <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  private void onLoop(Runnable work) {
    askLoop(
        () -> {
          work.run();
          return Future.succeededFuture(true);
        });
  }

  private <T> T askLoop(Supplier<Future<T>> work) {
    Promise<T> result = Promise.promise();
    loop.runOnContext(now -> Future.succeededFuture().compose(v -> work.get()).onComplete(result));
    return result.future().await();
  }

  /** Sends an alert everywhere, most urgent first, without blocking. */
  void raise(Alert alert) {
    String json = Json.write(alert);
    actuators.fire(alert, json);
    events.alert(alert, json, () -> care.submit(alert));
    log(alert);
  }

  /** On a worker, since a full pipe on stderr blocks whoever writes to it. */
  private void log(Alert alert) {
    String detail = alert.decision().detail();
    String who = alert.resident().isEmpty() ? "hub" : alert.sensorId().toString();
    loop.executeBlocking(
        () -> {
          LOG.info("{}: {}{}", who, alert.type(), detail == null ? "" : ": " + detail);
          return true;
        });
  }

  /** The parts that have stopped working; empty when the gateway is healthy. */
  public List<String> stalls() {
    return monitoring.stalls();
  }

  /** The port that the web server listens on, which the config may have left to the system. */
  public int port() {
    return port;
  }

  /** Where the web server is reached, with no slash at the end. */
  public String url() {
    return url;
  }

  /** For reloading the rules and the config. Saved rule files are taken up without being asked. */
  public LiveRules rules() {
    return rules;
  }

  /** Gives the page buttons that steer a simulated resident. */
  public void addDemo(DemoControls controls) {
    onLoop(() -> web.addDemo(controls));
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

  /** Puts what the incidents have to say on the event stream. */
  private final class IncidentNews implements CareService.Listener {
    @Override
    public void raised(Alert alert) {
      events.alert(alert.resident(), Json.write(alert));
      log(alert);
    }

    @Override
    public void changed(IncidentView incident) {
      events.incident(incident);
    }
  }
}

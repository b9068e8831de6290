package org.fallgate.gateway.web;

import static io.vertx.core.http.HttpMethod.DELETE;
import static io.vertx.core.http.HttpMethod.GET;
import static io.vertx.core.http.HttpMethod.POST;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.Resources;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.care.CareService;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.live.Detection;
import org.fallgate.gateway.incident.Actor;
import org.fallgate.gateway.notification.AckLinks;
import org.fallgate.gateway.relay.wire.Orders;
import org.fallgate.gateway.reload.LiveRules;
import org.fallgate.gateway.sensor.input.InputStatus;
import org.fallgate.gateway.sensor.network.Intake;
import org.fallgate.gateway.sensor.network.SensorMessage;
import org.fallgate.gateway.sensor.radio.Radios;
import org.fallgate.gateway.sensor.radio.Relays;
import org.fallgate.gateway.situation.ResidentFacts;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Every route and who may use it; openapi.yaml describes them. Owned by the event loop. */
public final class WebServer {
  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);

  /** Event streams are pinged well within this. */
  private static final int IDLE_SECONDS = 60;

  /**
   * What the routes work with.
   *
   * @param intakes of the sensors of type network
   * @param stalls the parts that have stopped working
   * @param facts what is known of a resident now, also of one who has left the config
   */
  public record Parts(
      Config config,
      Detection detection,
      Map<SensorId, Intake> intakes,
      CareService care,
      Events events,
      AckLinks links,
      PrometheusMeterRegistry registry,
      Supplier<List<String>> stalls,
      Function<String, ResidentFacts> facts,
      LiveRules rules,
      Function<String, List<InputStatus>> inputs,
      Radios radios,
      Relays relays) {}

  private final Vertx vertx;
  private final AccessControl access;
  private final Router router;
  private final Connections connections;
  private final OpenStreams streams;
  private final SampleRoutes samples;
  private volatile Config config;
  private volatile Instant configured = Instant.now();
  private boolean demo;

  public WebServer(Vertx vertx, Parts parts) {
    this.vertx = vertx;
    config = parts.config;
    access = new AccessControl(config, parts.care::isIn);
    connections = new Connections(vertx, () -> !access.open());
    streams = new OpenStreams(access);
    samples = new SampleRoutes(() -> config, parts.intakes);
    router = Router.router(vertx);
    router.route().handler(this::prepare).failureHandler(HttpExchanges::failed);
    routes(parts);
    Map.of(400, "the request is malformed", 404, "no such route", 405, "wrong method")
        .forEach(
            (status, text) ->
                router.errorHandler(
                    status,
                    context ->
                        HttpExchanges.refuse(
                            context,
                            status,
                            Map.of("error", text + "; see /api/v1/openapi.yaml"))));
  }

  /** Takes new residents, channels and tokens. Streams that they no longer allow are closed. */
  public void configure(Config next) {
    config = next;
    configured = Instant.now();
    access.configure(next);
    streams.closeWithdrawn();
    samples.closeOrphans();
  }

  private void routes(Parts parts) {
    Events events = parts.events;
    IncidentRoutes incidents = new IncidentRoutes(() -> config, parts.care, events);
    CareRoutes care = new CareRoutes(() -> config, parts.care, parts.facts);
    AckLinkRoutes links = new AckLinkRoutes(parts.links, parts.care, parts.facts, new LinkPage());
    ReportRoutes reports = new ReportRoutes(() -> config, parts.care);
    RecordRoutes recorders = new RecordRoutes(() -> config, parts.detection);
    StatusRoutes status =
        new StatusRoutes(
            () -> config,
            parts.detection,
            events,
            parts.registry,
            parts.stalls,
            new StatusJson(parts, () -> config, () -> configured, System.nanoTime()));

    add(TokenRole.SENSOR, POST, "/api/v1/residents/:id/samples", samples::post);
    add(TokenRole.SENSOR, GET, "/api/v1/residents/:id/stream", samples::stream);
    add(TokenRole.SENSOR, GET, "/api/v1/resident", care::ownState);

    Set<TokenRole> sensorOrCarer = Set.of(TokenRole.SENSOR, TokenRole.CARER);
    add(sensorOrCarer, POST, "/api/v1/residents/:id/help", care::help);
    add(sensorOrCarer, POST, "/api/v1/residents/:id/cancel", care::cancel);
    add(sensorOrCarer, GET, "/api/v1/residents/:id/state", care::state);

    add(TokenRole.CARER, GET, "/api/v1/events", events::serverSent);
    add(TokenRole.CARER, GET, "/api/v1/events/ws", events::webSocket);
    add(TokenRole.CARER, GET, "/api/v1/status", status::status);
    add(TokenRole.CARER, GET, "/api/v1/session", this::session);
    add(TokenRole.CARER, GET, "/api/v1/incidents", incidents::list);
    add(TokenRole.CARER, GET, "/api/v1/incidents/:id", incidents::one);
    add(TokenRole.CARER, POST, "/api/v1/incidents/:id/ack", incidents::acknowledge);
    add(TokenRole.CARER, POST, "/api/v1/incidents/:id/arrived", incidents::arrived);
    add(TokenRole.CARER, POST, "/api/v1/incidents/:id/resolve", incidents::resolve);
    add(TokenRole.CARER, POST, "/api/v1/incidents/:id/verdict", incidents::judge);
    add(TokenRole.CARER, GET, "/api/v1/incidents/:id/clip", incidents::clip);
    add(TokenRole.CARER, GET, "/api/v1/incidents/:id/clip.csv", incidents::clipCsv);
    add(TokenRole.CARER, GET, "/api/v1/residents/:id/history", incidents::history);
    add(TokenRole.CARER, GET, "/api/v1/residents", reports::residents);
    add(TokenRole.CARER, GET, "/api/v1/alerts", reports::alerts);
    add(TokenRole.CARER, GET, "/api/v1/report", reports::figures);
    add(TokenRole.CARER, GET, "/api/v1/report.csv", reports::rows);
    add(TokenRole.CARER, POST, "/api/v1/residents/:id/pause", care::pause);
    add(TokenRole.CARER, DELETE, "/api/v1/residents/:id/pause", care::resume);
    add(TokenRole.CARER, POST, "/api/v1/residents/:id/check", care::check);
    add(TokenRole.CARER, GET, "/api/v1/openapi.yaml", WebServer::description);
    add(TokenRole.CARER, GET, "/metrics", status::metrics);

    add(TokenRole.ADMIN, GET, "/api/v1/residents/:id/samples", status::recentSamples);
    add(TokenRole.ADMIN, GET, "/api/v1/residents/:id/record", recorders::record);
    add(TokenRole.ADMIN, GET, "/api/v1/residents/:id/rules", status::rules);
    add(
        TokenRole.ADMIN,
        GET,
        "/api/v1/incidents/:id/trace",
        new TraceRoutes(parts.care, parts.rules)::trace);
    add(TokenRole.ADMIN, DELETE, "/api/v1/residents/:id/data", incidents::erase);
    add(TokenRole.ADMIN, POST, "/api/v1/channels/:id/test", incidents::testChannel);

    radioRoutes(new RadioRoutes(parts.radios, parts.relays));
    routesWithoutToken(
        links, new UnwatchedLinkRoutes(parts.links, parts.care, parts.facts, links.page()), status);
  }

  private void radioRoutes(RadioRoutes radios) {
    add(TokenRole.RELAY, GET, Orders.PATH, radios::relay);
    add(TokenRole.ADMIN, GET, "/api/v1/radios", radios::coverage);
    add(TokenRole.ADMIN, POST, "/api/v1/radios/scan", radios::scan);
  }

  private void routesWithoutToken(
      AckLinkRoutes links, UnwatchedLinkRoutes unwatched, StatusRoutes status) {
    router.get("/ack/:id/:key").handler(links::show);
    router.post("/ack/:id/:key").handler(links::acknowledge);
    router.get("/ack/:id/:key/arrived").handler(links::show);
    router.post("/ack/:id/:key/arrived").handler(links::arrived);
    router.get("/unwatched/:id/:key").handler(unwatched::show);
    router.post("/unwatched/:id/:key").handler(unwatched::check);
    router.get("/unwatched/:id/:key/out").handler(unwatched::show);
    router.post("/unwatched/:id/:key/out").handler(unwatched::out);
    router.getWithRegex("/(ack|unwatched)(/.*)?").handler(links::cutShort);
    router.get("/healthz").handler(status::health);

    new PageRoutes().addTo(router);
  }

  /** Adds the routes of the demo's buttons, which an ordinary gateway does not have. */
  public void addDemo(DemoControls controls) {
    DemoRoutes routes = new DemoRoutes(controls);
    add(TokenRole.ADMIN, GET, "/api/v1/demo", routes::state);
    add(TokenRole.ADMIN, POST, "/api/v1/demo/:action", routes::press);
    demo = true;
  }

  private void add(
      TokenRole role, HttpMethod method, String path, Handler<RoutingContext> handler) {
    add(Set.of(role), method, path, handler);
  }

  private void add(
      Set<TokenRole> roles, HttpMethod method, String path, Handler<RoutingContext> handler) {
    Handler<RoutingContext> admitted =
        context -> {
          connections.admit(context.request().connection());
          handler.handle(context);
        };
    router.route(method, path).handler(access.guard(roles, path, admitted));
  }

  /** Each route as "GET /path/{parameter}". */
  public List<String> routes() {
    return router.getRoutes().stream()
        .filter(route -> route.getPath() != null)
        .flatMap(
            route ->
                route.methods().stream()
                    .map(method -> method + " " + route.getPath().replaceAll(":(\\w+)", "{$1}")))
        .toList();
  }

  private void prepare(RoutingContext context) {
    Consumer<OpenStreams.Handle> opened =
        stream -> {
          // Vert.x never reports the close of an upgraded connection.
          connections.release(context.request().connection());
          streams.add(stream, AccessControl.grant(context));
        };
    context.put(HttpExchanges.ON_STREAM, opened);
    context
        .response()
        .putHeader("Cache-Control", "no-store")
        .putHeader("X-Content-Type-Options", "nosniff")
        .putHeader("Referrer-Policy", "no-referrer")
        .putHeader("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'");
    context.next();
  }

  private void session(RoutingContext context) {
    Actor actor = AccessControl.actor(context);
    ObjectNode session =
        Json.object().put("role", actor.by()).put("open", access.open()).put("demo", demo);
    Json.putText(session, "carer", actor.carer());
    Map<String, String> residents = AccessControl.scope(context).names();
    if (residents != null) {
      session.set("residents", Json.tree(new TreeSet<>(residents.keySet())));
    }
    HttpExchanges.json(context, session);
  }

  private static void description(RoutingContext context) {
    String yaml = Resources.text(WebServer.class, "openapi.yaml").orElseThrow();
    HttpExchanges.text(context, "application/yaml", yaml);
  }

  /** Fails with a {@link BadInputException} when the address or the TLS files cannot be used. */
  public Future<HttpServer> listen() {
    Config.Http http = config.http();
    // Compressed messages could unpack to any size. HTTP/2 would put many uploads on a connection.
    HttpServerOptions options =
        new HttpServerOptions()
            .setHttp2ClearTextEnabled(false)
            .setPerMessageWebSocketCompressionSupported(false)
            .setPerFrameWebSocketCompressionSupported(false)
            .setMaxWebSocketFrameSize(SensorMessage.MAX_STREAMED_BYTES)
            .setMaxWebSocketMessageSize(SensorMessage.MAX_STREAMED_BYTES)
            .setIdleTimeout(IDLE_SECONDS);
    if (http.tls() != null) {
      options
          .setSsl(true)
          .setKeyCertOptions(
              new PemKeyCertOptions()
                  .setCertPath(http.tls().certificate().toString())
                  .setKeyPath(http.tls().key().toString()));
    }
    return vertx
        .createHttpServer(options)
        .connectionHandler(connections::opened)
        .exceptionHandler(cause -> LOG.debug("A connection failed: {}", cause.getClass()))
        .requestHandler(router)
        .listen(http.port(), http.bind().getHostAddress())
        .recover(cause -> Future.failedFuture(explain(cause)));
  }

  private RuntimeException explain(Throwable cause) {
    Config.Http http = config.http();
    if (cause instanceof java.net.SocketException || http.tls() == null) {
      return new BadInputException(
          "%s: http: cannot listen on %s port %d (%s); stop what uses it, or change bind or port"
              .formatted(
                  config.source(), http.bind().getHostAddress(), http.port(), cause.getMessage()));
    }
    return new BadInputException(
        "%s: http.tls: cannot use %s with %s; give a PEM certificate and its unencrypted PEM key"
            .formatted(config.source(), http.tls().certificate(), http.tls().key()));
  }
}

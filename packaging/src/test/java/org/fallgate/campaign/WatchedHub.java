package org.fallgate.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.Needs;
import org.fallgate.process.Build;
import org.fallgate.process.HubProcess;
import org.fallgate.process.WallClock;

/**
 * The hub through all its restarts. Each fall that it shows, on its event stream, in its status or
 * in its list, goes in the log. Campaign thread, apart from the reader of the stream.
 */
final class WatchedHub implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final List<String> wrappers = new ArrayList<>();
  private final Path config;
  private final Path logs;
  private final FallLog log;
  private int run;
  private volatile HubProcess process;
  private CompletableFuture<Void> stream;
  private volatile boolean killOnSight;

  WatchedHub(SmallDisk disk, WallClock clock, Path config, Path logs, FallLog log) {
    wrappers.addAll(disk.wrapper());
    // The hub dies with the thread that started it, so that a killed campaign leaves none behind.
    wrappers.addAll(List.of(Needs.program("setpriv").toString(), "--pdeathsig", "KILL"));
    wrappers.addAll(clock.wrapper());
    this.config = config;
    this.logs = logs;
    this.log = log;
  }

  void start() throws IOException {
    run++;
    process = HubProcess.start(wrappers, Build.current(), config, logFile());
    HttpRequest events = process.client().request("/api/v1/events?incidents=true").build();
    Stream<String> lines =
        http.sendAsync(events, HttpResponse.BodyHandlers.ofLines()).join().body();
    stream = CompletableFuture.runAsync(() -> follow(lines), task -> new Thread(task).start());
  }

  private Path logFile() {
    return logs.resolve("run-" + run + ".log");
  }

  private void follow(Stream<String> lines) {
    try (lines) {
      lines
          .filter(line -> line.startsWith("data: "))
          .map(line -> Json.read(line.substring("data: ".length()), JsonNode.class))
          .filter(event -> event.path("type").asText().equals("fall"))
          .forEach(
              fall -> {
                // Only the alert itself has a rule. The others are changes of an older incident.
                if (killOnSight && fall.has("rule")) {
                  process.kill();
                }
                shown(fall, fall.path("resident").asText());
              });
    } catch (UncheckedIOException cutByAKill) {
      return;
    }
  }

  private void shown(JsonNode fall, String resident) {
    log.shown(fall.path("id").asText(), resident, run);
  }

  void killAtNextFall() {
    killOnSight = true;
  }

  /** Waits for the one kill, and makes it if no fall comes. */
  void restartAfter(Duration atMost) throws IOException {
    stream.copy().completeOnTimeout(null, atMost.toMillis(), TimeUnit.MILLISECONDS).join();
    process.kill();
    stream.join();
    killOnSight = false;
    log.killed(run);
    start();
  }

  void stopAndStart() throws IOException, InterruptedException {
    process.stop();
    restartAfter(Duration.ZERO);
  }

  /** Of the latest run; 1, where nothing listens, before the first. */
  int port() {
    return process == null ? 1 : process.client().port();
  }

  int run() {
    return run;
  }

  /** Something that writes the config file. */
  interface Save {
    void run() throws IOException;
  }

  /** Returns once the hub has applied the save, or has refused it, or taken back a refusal. */
  void afterSaving(Save save) throws IOException {
    List<JsonNode> before = configState();
    save.run();
    Hub.eventually(this::configState, now -> !now.equals(before));
  }

  private List<JsonNode> configState() {
    JsonNode hub = status().required("hub");
    return List.of(hub.path("config_applied"), hub.path("config_error"));
  }

  CompletableFuture<HttpResponse<String>> post(String path, String body) {
    return send(process.client().request(path).POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  private HttpResponse<String> get(String path) {
    assertThat(process.isAlive() && !stream.isDone())
        .withFailMessage("The hub or its event stream ended by itself; see %s", logFile())
        .isTrue();
    return send(process.client().request(path)).join();
  }

  private CompletableFuture<HttpResponse<String>> send(HttpRequest.Builder request) {
    return http.sendAsync(request.timeout(TIMEOUT).build(), HttpResponse.BodyHandlers.ofString());
  }

  JsonNode status() {
    JsonNode status = Json.read(get("/api/v1/status").body(), JsonNode.class);
    for (JsonNode resident : status.required("residents")) {
      resident.path("incidents").forEach(fall -> shown(fall, resident.path("id").asText()));
    }
    return status;
  }

  void readIncidentList() {
    HttpResponse<String> list = get("/api/v1/incidents?limit=100");
    if (list.statusCode() == 200) {
      Json.read(list.body(), JsonNode.class)
          .forEach(fall -> shown(fall, fall.path("resident").asText()));
    }
  }

  boolean knows(String incident) {
    return get("/api/v1/incidents/" + incident).statusCode() != 404;
  }

  @Override
  public void close() {
    if (process != null) {
      process.kill();
    }
  }
}

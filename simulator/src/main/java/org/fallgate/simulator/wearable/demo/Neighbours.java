package org.fallgate.simulator.wearable.demo;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.fallgate.simulator.wearable.GatewayClient;
import org.fallgate.simulator.wearable.Link;
import org.fallgate.simulator.wearable.MotionSource;
import org.fallgate.simulator.wearable.Playback;
import org.fallgate.simulator.wearable.Wearable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The demo's other residents, and a carer who answers and never comes. They act through the API, on
 * a thread of their own. One thread starts and closes them; any may ask for a scene.
 */
final class Neighbours implements AutoCloseable {
  /** Goes on from the config's first resident. */
  static final String YAML =
      """
        - {id: room-2, name: Room 2 (synthetic), location: Ground floor, sensor: {type: network}}
        - id: room-3
          name: Room 3 (synthetic)
          location: First floor
          notes: Hard of hearing. Uses a walking frame.
          sensor: {type: network}
        - id: room-4
          name: Room 4 (synthetic)
          cancel_window: 20s
          sensors: [{id: blue, type: network}, {id: green, type: network}]
      arrive_within: 40s
      unwatched_after: 20s
      """;

  private static final Logger LOG = LoggerFactory.getLogger(Neighbours.class);
  private static final String CALLER = "room-2";
  private static final String FORGOTTEN = "room-3";
  private static final String ASKED = "room-4";
  private static final List<SensorId> SWAPPED =
      List.of(new SensorId(ASKED, "blue"), new SensorId(ASKED, "green"));
  private static final int SWAP_AFTER_S = 8;
  private static final int UNWATCHED_AFTER_S = 20;
  private static final int UNWATCHED_FOR_S = 70;
  private static final int HELP_AFTER_S = 30;
  private static final int NO_SHOW_AFTER_S = 50;
  private static final int LOOKS_FOR_THE_FALL = 90;

  private interface Act {
    void run() throws IOException, InterruptedException;
  }

  private final GatewayClient client;
  private final String url;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(1, new ThreadPoolExecutor.DiscardPolicy());
  private final Map<SensorId, Scenario> scenarios = new LinkedHashMap<>();
  private final Map<SensorId, Wearable> wearables = new ConcurrentHashMap<>();
  private volatile boolean scripted = true;

  /** Which of the two is on; the other is switched off and charging. On their thread. */
  private int worn;

  Neighbours(GatewayClient client, String url) {
    this.client = client;
    this.url = url;
    for (SensorId id :
        List.of(
            SensorId.parse(CALLER), SensorId.parse(FORGOTTEN), SWAPPED.get(0), SWAPPED.get(1))) {
      int seed = scenarios.size() + 2;
      List<Step> day = Step.parse("walk:" + 10 * seed + ",sit:15");
      scenarios.put(id, Scenario.endless(day, Scenario.USUAL_RATE_HZ, seed));
    }
  }

  void start() throws IOException, InterruptedException {
    Playback endless = Playback.realTime(Double.POSITIVE_INFINITY);
    for (Map.Entry<SensorId, Scenario> each : scenarios.entrySet()) {
      Link link = client.webSocketLink(each.getKey());
      Wearable wearable =
          new Wearable(
              each.getKey().resident(), MotionSource.of(each.getValue()), link, endless, 1);
      wearables.put(each.getKey(), wearable);
      wearable.silent(each.getKey().equals(SWAPPED.get(1)));
      link.connect();
      wearable.start(System.nanoTime());
    }
    inScript(SWAP_AFTER_S, this::swap);
    inScript(UNWATCHED_AFTER_S, this::leaveOff);
    inScript(HELP_AFTER_S, this::callForHelp);
    inScript(NO_SHOW_AFTER_S, this::fallAndBeForgotten);
  }

  /** Whoever has pressed a button is not interrupted. */
  void dropScript() {
    scripted = false;
  }

  Map<String, Runnable> scenes() {
    return Map.of(
        "help",
        onRequest(this::callForHelp),
        "no-show",
        onRequest(this::fallAndBeForgotten),
        "countdown",
        onRequest(this::fallAndBeAsked),
        "swap",
        onRequest(this::swap),
        "unwatched",
        onRequest(this::leaveOff));
  }

  private Runnable onRequest(Act act) {
    return () -> {
      dropScript();
      after(0, act);
    };
  }

  private void inScript(int seconds, Act act) {
    after(
        seconds,
        () -> {
          if (scripted) {
            act.run();
          }
        });
  }

  private void after(int seconds, Act act) {
    thread.schedule(
        () -> {
          try {
            act.run();
          } catch (IOException | RuntimeException e) {
            LOG.warn("A scene of the demo failed: {}", e.toString());
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        },
        seconds,
        TimeUnit.SECONDS);
  }

  private void callForHelp() throws IOException, InterruptedException {
    post("residents/" + CALLER + "/help");
  }

  private void swap() {
    worn = 1 - worn;
    wear(true);
  }

  private void leaveOff() {
    wear(false);
    after(UNWATCHED_FOR_S, () -> wear(true));
  }

  private void wear(boolean any) {
    SWAPPED.forEach(
        id ->
            Objects.requireNonNull(wearables.get(id))
                .silent(!any || !id.equals(SWAPPED.get(worn))));
  }

  private void fallAndBeAsked() {
    wear(true);
    fall(SWAPPED.get(worn), 30);
  }

  private void fall(SensorId sensor, int lyingSeconds) {
    List<Step> steps = Step.parse("walk:2,fall:" + lyingSeconds + ",get-up:3" + Demo.CALM);
    Objects.requireNonNull(scenarios.get(sensor)).interrupt(steps);
  }

  private void fallAndBeForgotten() {
    fall(SensorId.parse(FORGOTTEN), 120);
    after(1, () -> answerOnceSeen(LOOKS_FOR_THE_FALL));
  }

  private void answerOnceSeen(int looksLeft) throws IOException, InterruptedException {
    for (JsonNode resident : client.status().path("residents")) {
      JsonNode care = resident.path("care");
      if (resident.path("id").asText().equals(FORGOTTEN) && care.path("calling").asBoolean()) {
        post("incidents/" + care.path("incident").asText() + "/ack");
        return;
      }
    }
    if (looksLeft > 0) {
      after(1, () -> answerOnceSeen(looksLeft - 1));
    }
  }

  private void post(String route) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url + "/api/v1/" + route))
            .timeout(Duration.ofSeconds(10))
            .POST(HttpRequest.BodyPublishers.noBody())
            .build();
    int status = http.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
    if (status != 200) {
      throw new IOException(route + " answered " + status);
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
    wearables.values().forEach(Wearable::close);
  }
}

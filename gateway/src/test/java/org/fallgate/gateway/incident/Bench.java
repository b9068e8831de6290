package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.Channel;
import org.fallgate.gateway.delivery.Message;
import org.fallgate.gateway.delivery.SendException;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.sensor.Sample;

/** A desk on a real database, with clocks that the test moves and channels that it scripts. */
final class Bench implements Wearers, Incidents.Listener, AutoCloseable {
  private static final String CONFIG =
      """
      data_dir: .
      hub: {timezone: Asia/Tokyo}
      residents:
        - {id: room-1, name: Room 1, sensor: {type: network}}
        - {id: room-2, name: Room 2, sensor: {type: network}}
      channels:
        - {id: family, type: ntfy, url: "http://127.0.0.1/topic"}
        - {id: neighbour, type: webhook, url: "http://127.0.0.1/"}
      escalation:
        - {after: 0s, notify: [family]}
        - {after: 90s, notify: [neighbour]}
      repeat_every: 2m
      retention: {days: 60, max_megabytes: 1}
      """;

  record Attempt(long second, Message message, boolean taken) {
    @Override
    public String toString() {
      return second
          + " "
          + message.channel()
          + " "
          + message.type()
          + (message.reminder() ? " again" : "");
    }
  }

  final List<Attempt> attempts = new ArrayList<>();
  final List<String> raised = new ArrayList<>();
  final Map<String, Function<Message, CompletableFuture<Void>>> answers = new HashMap<>();
  final Config config;
  List<Sample> motion = List.of();
  Instant wall = Instant.parse("2025-03-01T03:00:00Z");
  Desk desk;

  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private long steadyMs;

  /** A restart moves the steady clock's origin, as a reboot does. */
  private long originMs = -5_000_000;

  Bench(Path folder) {
    config = Config.parse(CONFIG, folder);
    start();
  }

  void start() {
    originMs += 1_234_567;
    Clock clock =
        new Clock() {
          @Override
          public Instant instant() {
            return wall;
          }

          @Override
          public ZoneId getZone() {
            return ZoneOffset.UTC;
          }

          @Override
          public Clock withZone(ZoneId zone) {
            return this;
          }
        };
    Map<String, Channel> channels = new LinkedHashMap<>();
    config.channels().forEach(channel -> channels.put(channel.id(), this::send));
    Clocks clocks = new Clocks(clock, () -> originMs + steadyMs);
    desk =
        new Desk(
            config,
            config.dataDir(),
            channels,
            this,
            AckLinks.open(config.dataDir()),
            this,
            clocks,
            tasks::add);
    run(desk::tick);
  }

  /** Ends without saving anything more. */
  void crash() {
    desk.storage.close();
  }

  private CompletableFuture<Void> send(Message message) {
    CompletableFuture<Void> answer =
        answers
            .getOrDefault(message.channel(), m -> CompletableFuture.completedFuture(null))
            .apply(message);
    attempts.add(
        new Attempt(
            steadyMs / 1000, message, answer.isDone() && !answer.isCompletedExceptionally()));
    return answer;
  }

  void fail(String channel, SendException failure) {
    answers.put(channel, message -> CompletableFuture.failedFuture(failure));
  }

  void run(Runnable work) {
    for (Runnable task = work; task != null; task = tasks.poll()) {
      task.run();
      desk.settle();
    }
  }

  String raise(String type) {
    return raise(Alerts.of(type, "room-1", wall));
  }

  String raise(Alert alert) {
    run(() -> desk.alert(alert, ClipRecorder.motionAround(alert, this)));
    return alert.id();
  }

  void pass(int seconds) {
    for (int i = 0; i < seconds; i++) {
      skip(Duration.ofSeconds(1));
    }
  }

  void skip(Duration time) {
    steadyMs += time.toMillis();
    wall = wall.plus(time);
    if (desk.needsTick()) {
      run(desk::tick);
    }
  }

  Incident incident(String id) {
    return desk.ledger.find(id).orElseThrow();
  }

  List<String> timeline(String id) {
    return incident(id).stored().path("timeline").findValuesAsText("event");
  }

  List<String> listed() {
    return desk.ledger.list(new Incidents.Query("", "", "", Long.MAX_VALUE, 500)).stream()
        .map(Incident::id)
        .toList();
  }

  /** What the channels took, as "second channel type". */
  List<String> told() {
    return attempts.stream().filter(Attempt::taken).map(Attempt::toString).toList();
  }

  Message last() {
    return attempts.get(attempts.size() - 1).message();
  }

  @Override
  public List<Sample> motion(String resident, double fromT, double toT) {
    return motion.stream().filter(sample -> sample.t() >= fromT && sample.t() <= toT).toList();
  }

  @Override
  public boolean covered(String resident) {
    return resident.equals("room-1");
  }

  @Override
  public void raised(Alert alert) {
    raised.add(alert.type());
  }

  @Override
  public void changed(ObjectNode incident) {
    throw new AssertionError("the desk returns its changes");
  }

  @Override
  public void close() {
    desk.close();
  }
}

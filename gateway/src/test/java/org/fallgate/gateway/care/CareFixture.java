package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.clock.Clocks;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.config.Zones;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.detection.Mobility;
import org.fallgate.gateway.detection.live.ResidentSensors;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.fallgate.gateway.detection.live.Wearers;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.IncidentDocument;
import org.fallgate.gateway.notification.AckLinks;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.situation.Wearables;
import org.fallgate.gateway.storage.Clip;
import org.fallgate.gateway.storage.IncidentQuery;
import org.fallgate.gateway.storage.Sql;
import org.fallgate.rules.event.Day;

/** A loop on a real database, with clocks that the test moves and channels that it scripts. */
final class CareFixture implements Wearers, CareService.Listener, AutoCloseable {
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
      unwatched_after: never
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
  final List<String> details = new ArrayList<>();
  final List<String> shown = new ArrayList<>();

  /** The health alerts whose state has not ended. */
  final Set<String> lasting = new HashSet<>();

  /** Those of room-1, if a test says how they are. */
  final Map<String, WearerStatus> sensors = new LinkedHashMap<>();

  Runnable onGettingUp = () -> {};
  double wearerSeconds = Double.NaN;
  boolean diskHangs;
  private final Queue<Runnable> diskTasks = new ArrayDeque<>();
  final Map<String, Function<Message, CompletableFuture<Void>>> answers = new HashMap<>();
  Config config;
  private final Path folder;
  private final UnaryOperator<String> edit;
  List<Sample> motion = List.of();
  Instant wall = Instant.parse("2025-03-01T03:00:00Z");
  CareLoop loop;

  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private final Channel sender = this::send;
  private long steadyMs;

  /** A restart moves the steady clock's origin, as a reboot does. */
  private long originMs = -5_000_000;

  CareFixture(Path folder) {
    this(folder, UnaryOperator.identity());
  }

  CareFixture(Path folder, UnaryOperator<String> edit) {
    this.folder = folder;
    this.edit = edit;
    config = withZones(edit.apply(CONFIG));
    start();
  }

  /** Applies an edit of the config that the bench began with. */
  void reconfigure(UnaryOperator<String> later) {
    config = withZones(later.apply(edit.apply(CONFIG)));
    run(() -> loop.configure(config, channels()));
  }

  private Config withZones(String yaml) {
    Zones zones = new Zones(folder);
    Config assigned = zones.assign(ConfigFile.parse(yaml, folder));
    zones.keep(assigned);
    return assigned;
  }

  private Map<String, Channel> channels() {
    Map<String, Channel> channels = new LinkedHashMap<>();
    config.channels().forEach(channel -> channels.put(channel.id(), sender));
    return channels;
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

    Clocks clocks = new Clocks(clock, () -> originMs + steadyMs);
    diskTasks.clear();
    tasks.clear();
    loop =
        new CareLoop(
            config,
            channels(),
            this,
            AckLinks.open(config.dataDir()),
            this,
            clocks,
            new CareLoop.Threads(tasks::add, diskTasks::add));
    answer(() -> loop.recover().thenApply(done -> true));
    run(loop::tick);
  }

  /** Ends without saving anything more. */
  void crash() {
    diskTasks.clear();
    Sql.drop(loop.disk);
    diskTasks.remove().run();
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
    tasks.add(work);
    do {
      step();
    } while (!tasks.isEmpty() || (!diskHangs && !diskTasks.isEmpty()));
  }

  /** Runs the incident thread until it is idle, and then one piece of the disk's work. */
  void step() {
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      task.run();
      loop.settle();
      loop.outbox.send();
    }
    if (!diskHangs && !diskTasks.isEmpty()) {
      diskTasks.remove().run();
    }
  }

  <T> T answer(Supplier<CompletableFuture<T>> question) {
    List<CompletableFuture<T>> answer = new ArrayList<>();
    run(() -> answer.add(question.get()));
    assertThat(answer.get(0)).isDone();
    return answer.get(0).join();
  }

  long number(String sql) {
    return answer(() -> Sql.number(loop.disk, sql)).orElseThrow();
  }

  List<String> texts(String sql) {
    return answer(() -> Sql.texts(loop.disk, sql)).orElseThrow();
  }

  void execute(String sql) {
    answer(() -> Sql.execute(loop.disk, sql)).orElseThrow();
  }

  Optional<Clip> clip(String id) {
    return answer(() -> loop.store.clip(id));
  }

  String raise(String type) {
    return raise(Alerts.of(type, "room-1", wall));
  }

  String raise(Alert alert) {
    run(() -> loop.alert(alert, ClipRecorder.motionAround(alert, this)));
    return alert.id();
  }

  /** Says how one of room-1's sensors is, in the words of {@link Wearables}. */
  void sensor(String name, String is) {
    sensors.put(name, Wearables.that(List.of(is.split(" "))));
  }

  String raiseFrom(String sensor, String type) {
    Decision decision = Alerts.of(type).decision();
    boolean notWorn = sensors.get(sensor).shows("not_worn");
    return raise(Alerts.from(new SensorId("room-1", sensor), decision, wall, notWorn));
  }

  /** Gives room-1 the sensors "blue" and "green", and these further keys. */
  static UnaryOperator<String> withTwoSensors(String keys) {
    return yaml ->
        yaml.replace(
                "Room 1, sensor: {type: network}",
                "Room 1, sensors: [{id: blue, type: network}, {id: green, type: network}]" + keys)
            .replaceFirst(" +- \\{id: room-2.*\\n", "");
  }

  void pass(int seconds) {
    for (int i = 0; i < seconds; i++) {
      skip(Duration.ofSeconds(1));
    }
  }

  void skip(Duration time) {
    steadyMs += time.toMillis();
    wall = wall.plus(time);
    run(loop::tick);
  }

  Incident incident(String id) {
    return answer(() -> loop.store.find(id)).orElseThrow();
  }

  List<String> timeline(String id) {
    return Json.<JsonNode>tree(IncidentDocument.stored(incident(id)))
        .path("timeline")
        .findValuesAsText("event");
  }

  List<String> listed() {
    return answer(
            () ->
                loop.store.list(new IncidentQuery(Scope.EVERYONE, "", "", "", Long.MAX_VALUE, 500)))
        .stream()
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
  public List<Sample> motion(SensorId sensor, double fromT, double toT) {
    return motion.stream().filter(sample -> sample.t() >= fromT && sample.t() <= toT).toList();
  }

  @Override
  public ResidentSensors sensors(String resident) {
    if (!resident.equals("room-1")) {
      return Wearables.only(List.of("new"));
    }
    Map<String, String> words =
        Map.of(
            "signal_lost",
            "lost",
            "not_worn",
            "unworn",
            "sensor_fault",
            "faulty",
            "battery_low",
            "flat");
    return sensors.isEmpty()
        ? Wearables.only(
            Stream.concat(Stream.of("down"), lasting.stream().map(words::get)).toList())
        : new ResidentSensors(sensors);
  }

  @Override
  public Duration longLie(String resident) {
    return Duration.ofMinutes(1);
  }

  @Override
  public double seconds(SensorId sensor) {
    return wearerSeconds;
  }

  @Override
  public void gotUp(String resident) {
    onGettingUp.run();
  }

  @Override
  public void raised(Alert alert) {
    raised.add(alert.type());
    details.add(alert.decision().detail());
  }

  @Override
  public void changed(IncidentView incident) {
    shown.add(incident.stored().id());
  }

  @Override
  public void close() {
    diskHangs = false;
    loop.close();
    diskTasks.forEach(Runnable::run);
    diskTasks.clear();
  }

  final Map<String, Mobility> walks = new HashMap<>();
  final List<Day> days = new ArrayList<>();
  final Map<String, Boolean> paused = new HashMap<>();

  @Override
  public Mobility takeWalks(String resident) {
    return Objects.requireNonNullElse(walks.remove(resident), Mobility.NONE);
  }

  @Override
  public void day(String resident, Day day) {
    if (resident.equals("room-1")) {
      days.add(day);
    }
  }

  @Override
  public void paused(String resident, boolean now) {
    paused.put(resident, now);
  }
}

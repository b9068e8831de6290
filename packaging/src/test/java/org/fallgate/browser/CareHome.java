package org.fallgate.browser;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Receiver;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.storage.SeededHistory;

/** A gateway of many rooms, whose alerts are raised by the test and not by motion. */
final class CareHome implements AutoCloseable {
  static final String CARER = "night-shift-token-for-tests";
  static final String NOTES = "Key in the safe";

  final Receiver family = new Receiver();
  final Gateway gateway;
  final Hub hub;
  private final Path file;
  private final int rooms;
  private volatile boolean edited;
  private final ScheduledExecutorService sensors = Executors.newSingleThreadScheduledExecutor();

  /** Room 3 has a cancel window. */
  CareHome(Path folder, int rooms, SeededHistory past) throws IOException, SQLException {
    this.rooms = rooms;
    file = Files.writeString(folder.resolve("fallgate.yaml"), yaml());
    Config config = ConfigFile.load(file);
    past.writeTo(config.dataDir());
    gateway = Gateway.start(config);
    gateway.rules().follow(file);
    hub = Hub.admin(gateway.port());
  }

  static String sensorToken(int room) {
    return "sensor-token-for-room-" + room;
  }

  private String yaml() {
    String room =
        """
          - {id: room-%1$d, name: Room %1$d, location: "East wing, door %1$d", notes: %2$s,
             cancel_window: %3$s, sensor: {type: network, token: %4$s}}
        """;
    return Hub.HTTP
        + family.channel()
        + "ble: {bus: 'unix:path=/nonexistent'}\n"
        + "hub: {name: Care home, timezone: Europe/Berlin}\narrive_within: 1h\n"
        + "carers: [{name: Night shift, token: %s}]\nresidents:\n".formatted(CARER)
        + IntStream.rangeClosed(1, rooms)
            .mapToObj(n -> room.formatted(n, NOTES, n == 3 ? "2m" : "0s", sensorToken(n)))
            .collect(Collectors.joining());
  }

  /** From now on, the sensors of the first so many rooms send a second of standing each second. */
  void wearSensors(int worn) {
    AtomicInteger sent = new AtomicInteger();
    Runnable send =
        () -> {
          String body = Hub.body(Alerts.standing(sent.get(), sent.addAndGet(100)));
          for (int room = 1; room <= worn; room++) {
            hub.post("/api/v1/residents/room-" + room + "/samples", body);
          }
        };
    sensors.scheduleAtFixedRate(send, 0, 1, TimeUnit.SECONDS);
  }

  /** Runs on the first config, with this one edit. */
  void edit(String from, String to) throws IOException, InterruptedException, ExecutionException {
    edit(yaml -> yaml.replace(from, to));
  }

  void edit(UnaryOperator<String> change)
      throws IOException, InterruptedException, ExecutionException {
    Files.writeString(file, change.apply(yaml()));
    gateway.rules().reload().get();
    edited = true;
  }

  String raise(String type, int room) {
    return raise(type, room, Duration.ZERO);
  }

  String raise(String type, int room, Duration ago) {
    return Alerts.raise(gateway, Alerts.of(type, "room-" + room, Instant.now().minus(ago)));
  }

  /** Returns the incident's id, once the hub has it. */
  String fall(int room) {
    String id = raise("fall", room);
    Hub.patiently().until(() -> incident(id).has("state"));
    return id;
  }

  JsonNode incident(String id) {
    return hub.json("/api/v1/incidents/" + id);
  }

  String state(String id) {
    return incident(id).path("state").asText();
  }

  /** As the named carer, on another device. */
  void answer(String id, String action) {
    new Hub(gateway.port(), CARER).post("/api/v1/incidents/" + id + "/" + action, "");
  }

  /** The acknowledge link of the first fall that the family was told of in this test. */
  String link() {
    return gateway.url()
        + URI.create(family.first("fall").json().path("ack_url").asText()).getPath();
  }

  /** Goes back to the first config, and erases what has happened in the first three rooms. */
  void reset() throws IOException, InterruptedException, ExecutionException {
    if (edited) {
      edit(UnaryOperator.identity());
      edited = false;
    }
    family.answer(200);
    IntStream.rangeClosed(1, 3).forEach(this::forget);
    family.calls().clear();
  }

  void forget(int room) {
    hub.send("DELETE", "/api/v1/residents/room-" + room + "/data", "");
  }

  @Override
  public void close() {
    sensors.shutdownNow();
    gateway.close();
    family.close();
  }
}

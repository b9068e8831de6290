package org.fallgate.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.notification.AckLinks;

/** A gateway in this process, whose config a test edits and which it can restart. */
public final class RunningHub implements AutoCloseable {
  private final Path file;
  private Gateway gateway;

  /** {@code yaml} is all of the config but {@code http}. */
  public RunningHub(Path folder, String yaml) {
    file = folder.resolve("fallgate.yaml");
    start(yaml);
  }

  private void start(String yaml) {
    write(yaml);
    gateway = Gateway.start(ConfigFile.load(file));
    gateway.rules().follow(file);
  }

  private void write(String yaml) {
    try {
      Files.writeString(file, Hub.HTTP + yaml);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns once the hub has taken or refused the edit. */
  public void save(String yaml) {
    write(yaml);
    try {
      gateway.rules().reload().get();
    } catch (InterruptedException | ExecutionException e) {
      throw new IllegalStateException(e);
    }
  }

  public void restart(String yaml) {
    gateway.close();
    start(yaml);
  }

  public Hub admin() {
    return Hub.admin(gateway.port());
  }

  public JsonNode status() {
    return admin().json("/api/v1/status");
  }

  /** Raises an alert as detection would, and returns its id. */
  public String raise(String type, String resident) {
    return Alerts.raise(gateway, Alerts.of(type, resident, Instant.now()));
  }

  public JsonNode incident(String id) {
    return admin().json("/api/v1/incidents/" + id);
  }

  /** {@code action} is the last part of the route, such as "ack". */
  public JsonNode answer(String incident, String action, String body) {
    return post("/api/v1/incidents/" + incident + "/" + action, body);
  }

  public JsonNode post(String path, String body) {
    return Json.read(admin().post(path, body).body(), JsonNode.class);
  }

  @Override
  public void close() {
    gateway.close();
  }

  /** The same, once the status shows what came of it. */
  public String raiseAndWait(String type, String resident) {
    String id = raise(type, resident);
    incident(id);
    return id;
  }

  public Hub as(String token) {
    return new Hub(gateway.port(), token);
  }

  public List<String> routes() {
    return gateway.routes();
  }

  /** The path of an incident's acknowledge link. */
  public String link(String incident) {
    return AckLinks.open(gateway.rules().config().dataDir()).path(incident);
  }

  public void erase(String resident) {
    admin().send("DELETE", "/api/v1/residents/" + resident + "/data", "");
  }
}

package org.fallgate.gateway.delivery;

import io.vertx.core.Vertx;
import java.nio.file.Path;
import java.util.Optional;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Zones;
import org.fallgate.gateway.situation.Urgency;

/** The channels of a config, with no hub around them. */
final class Opened implements AutoCloseable {
  static final String RESIDENT = "residents: [{id: room-1, sensor: {type: network}}]\n";

  private final Vertx vertx = EventLoop.create();
  final Channels channels;

  Opened(String yaml, Path folder) {
    channels = new Channels(config(yaml, folder), vertx.getOrCreateContext(), "test");
  }

  static Config config(String yaml, Path folder) {
    return new Zones(folder)
        .assign(Config.parse(yaml.contains("residents:") ? yaml : RESIDENT + yaml, folder));
  }

  /** As the hub would write it about an open incident. */
  static Message message(String type, String name) {
    return new Message(
        Message.newId(),
        "family",
        AlertJson.of(Alerts.of(type)),
        "incident-1",
        Urgency.HIGH,
        false,
        "Fall: " + name,
        name + " fell.",
        "http://127.0.0.1/ack/incident-1/key",
        "http://127.0.0.1/arrived/incident-1/key",
        "ack-reply",
        "arrived-reply",
        name,
        null,
        null,
        null);
  }

  Channel first() {
    return channels.byId().values().iterator().next();
  }

  /** Why the first channel did not deliver it. */
  Optional<String> send(Message message) {
    return TestAlert.failure(first().send(message)).join();
  }

  @Override
  public void close() {
    channels.close().await();
    vertx.close().await();
  }
}

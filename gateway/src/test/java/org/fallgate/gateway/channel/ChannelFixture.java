package org.fallgate.gateway.channel;

import io.vertx.core.Vertx;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Optional;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.alert.News;
import org.fallgate.gateway.alert.Urgency;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Zones;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.delivery.Channels;

/** The channels of a config, with no hub around them. */
public final class ChannelFixture implements AutoCloseable {
  private static final String RESIDENT = "residents: [{id: room-1, sensor: {type: network}}]\n";

  private final Vertx vertx = EventLoop.create();
  public final Channels channels;

  public ChannelFixture(String yaml, Path folder) {
    channels = new Channels(config(yaml, folder), vertx.getOrCreateContext(), "test");
  }

  public static Config config(String yaml, Path folder) {
    return new Zones(folder)
        .assign(ConfigFile.parse(yaml.contains("residents:") ? yaml : RESIDENT + yaml, folder));
  }

  /** As the hub would write it about an open incident. */
  public static Message message(String type, String name) {
    return new Message(
        Message.newId(),
        "family",
        News.of(Alerts.of(type)),
        "incident-1",
        Urgency.HIGH,
        false,
        "Fall: " + name,
        name + " fell.",
        new Message.Buttons(
            "http://127.0.0.1/ack/incident-1/key",
            "http://127.0.0.1/arrived/incident-1/key",
            "ack-reply",
            "arrived-reply",
            null,
            null),
        new Message.Whereabouts(name, null, null, null));
  }

  /** With nobody to hear what is said through the channels. */
  public void start() {
    Class<?>[] told = {CareCommands.class};
    Object deaf =
        Proxy.newProxyInstance(told[0].getClassLoader(), told, (it, method, arguments) -> null);
    channels.start((CareCommands) deaf, () -> {});
  }

  public Channel first() {
    return channels.byId().values().iterator().next();
  }

  /** Why the first channel did not deliver it. */
  public Optional<String> send(Message message) {
    return SendException.reasonOf(first().send(message)).join();
  }

  @Override
  public void close() {
    channels.close().await();
    vertx.close().await();
  }
}

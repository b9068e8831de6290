package org.fallgate.gateway.delivery;

import io.vertx.core.Vertx;
import java.util.List;
import java.util.Optional;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.channel.ChannelFactory;
import org.fallgate.gateway.channel.Diagnosis;
import org.fallgate.gateway.channel.mqtt.MqttChannel;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.net.WebRequest;

/**
 * Tries a config's servers and logins, whether or not its gateway is running, and alerts nobody.
 * Each call blocks, perhaps for seconds.
 */
public final class ChannelProbe implements AutoCloseable {
  private final Vertx vertx = EventLoop.create();
  private final Channels channels;

  public ChannelProbe(Config config) {
    String clientId = "fallgate-doctor-" + ProcessHandle.current().pid();
    channels = new Channels(config, vertx.getOrCreateContext(), clientId);
    channels.startAsGuest().await();
  }

  public List<Diagnosis> channel(Config.Channel channel) {
    return ChannelFactory.of(channel).probe(channels.transports());
  }

  /** Connects, and sends no beat. */
  public Optional<Diagnosis> monitor(Config.Heartbeat heartbeat) {
    return Diagnosis.of(channels.transports().http().reach(new WebRequest(heartbeat.url())));
  }

  /** Only for a config that has a broker. */
  public Optional<Diagnosis> broker() {
    return MqttChannel.login(channels.transports().broker());
  }

  @Override
  public void close() {
    channels.close().await();
    vertx.close().await();
  }
}

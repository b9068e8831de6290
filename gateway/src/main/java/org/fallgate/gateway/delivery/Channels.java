package org.fallgate.gateway.delivery;

import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.channel.ActiveChannel;
import org.fallgate.gateway.channel.CareCommands;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.ChannelFactory;
import org.fallgate.gateway.channel.HttpSender;
import org.fallgate.gateway.channel.Transports;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.homeassistant.MqttState;
import org.fallgate.gateway.net.OutboundLoop;
import org.fallgate.gateway.net.Proxies;
import org.fallgate.gateway.net.WebClient;
import org.fallgate.gateway.net.WebRequest;
import org.fallgate.gateway.net.mqtt.BrokerLink;
import org.jspecify.annotations.Nullable;

/**
 * The configured channels, and the connections that they share. Any thread but the event loop may
 * call.
 */
public final class Channels {
  private final SharedTransports transports = new SharedTransports();
  private final BrokerSession broker;
  private volatile Config config;
  private volatile Map<String, Channel> byId = Map.of();
  private @Nullable CareCommands commands;

  /** Connects to nothing until it is started. */
  public Channels(Config config, Context loop, String mqttClientId) {
    this.config = config;
    broker = new BrokerSession(config, loop, mqttClientId);
    openChannels(config);
  }

  /** Takes a new config. The connection to the broker stays unless the broker has changed. */
  public synchronized void configure(Config next) {
    Config before = config;
    config = next;
    broker.configure(next);
    openChannels(before);
  }

  private void openChannels(Config before) {
    Map<String, Channel> left = new LinkedHashMap<>(byId);
    Map<String, Channel> opened = new LinkedHashMap<>();
    for (Config.Channel channel : config.channels()) {
      boolean same =
          before.channels().stream()
              .anyMatch(
                  it -> it.id().equals(channel.id()) && it.settings().equals(channel.settings()));
      if (same && left.get(channel.id()) instanceof ActiveChannel running) {
        left.remove(channel.id());
        opened.put(channel.id(), running);
      } else {
        Channel fresh = ChannelFactory.of(channel).open(transports);
        opened.put(channel.id(), fresh);
        start(fresh);
      }
    }
    byId = Collections.unmodifiableMap(opened);
    left.values().forEach(Channels::stop);
    if (config.heartbeat() != null) {
      transports.http();
    }
  }

  private void start(Channel channel) {
    if (commands != null && channel instanceof ActiveChannel active) {
      active.start(commands);
    }
  }

  private static void stop(Channel channel) {
    if (channel instanceof ActiveChannel active) {
      active.stop();
    }
  }

  public Map<String, Channel> byId() {
    return byId;
  }

  /** They follow each new config. */
  public Actuators actuators() {
    return new Actuators(() -> config, broker::link);
  }

  /**
   * Connects to the broker as the hub, listens for replies, and tests the links to alarm centres.
   *
   * @param overwritten hears when someone else writes the hub's retained state
   */
  public synchronized void start(CareCommands told, Runnable overwritten) {
    commands = told;
    broker.start(told, overwritten);
    byId.values().forEach(this::start);
  }

  /**
   * The retained state under the config in force, if that has an MQTT channel. Any thread may ask.
   */
  public Optional<MqttState> state() {
    return Optional.ofNullable(broker.state());
  }

  /** Connects without touching the hub's retained topics; completes after the first attempt. */
  Future<Void> startAsGuest() {
    BrokerLink link = broker.link();
    return link == null ? Future.succeededFuture() : link.start(new BrokerLink.Listener() {});
  }

  Transports transports() {
    return transports;
  }

  /** Never blocks, so the event loop may call it too. */
  public CompletableFuture<Void> heartbeat(Config.Heartbeat heartbeat) {
    return transports.http().send(new WebRequest(heartbeat.url()));
  }

  public Future<Void> close() {
    byId.values().forEach(Channels::stop);
    transports.close();
    return broker.close();
  }

  /** Each is made on demand, since a thread and a TLS set-up cost memory and start-up time. */
  private final class SharedTransports implements Transports {
    private @Nullable OutboundLoop outbound;
    private @Nullable HttpSender http;

    @Override
    public Config config() {
      return config;
    }

    @Override
    public synchronized OutboundLoop outbound() {
      outbound = outbound == null ? new OutboundLoop() : outbound;
      return outbound;
    }

    @Override
    public synchronized HttpSender http() {
      if (http == null) {
        http = new HttpSender(new WebClient(outbound(), new Proxies(System.getenv())));
      }
      return http;
    }

    @Override
    public BrokerLink broker() {
      return Objects.requireNonNull(broker.link());
    }

    synchronized void close() {
      if (outbound != null) {
        outbound.close();
      }
    }
  }
}

package org.fallgate.gateway.delivery;

import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.mqtt.BrokerLink;
import org.jspecify.annotations.Nullable;

/**
 * The configured channels, and the connections that they share. Any thread but the event loop may
 * call.
 */
public final class Channels {
  /** Only button presses and the hub's own state come in on this connection. */
  private static final int MAX_COMMAND_BYTES = 64 << 10;

  private static final long CLOSE_SECONDS = 3;

  private final Context loop;
  private final String mqttClientId;
  private final ChannelType.Transports transports = new SharedTransports();
  private volatile Config config;
  private volatile Map<String, Channel> byId = Map.of();
  private volatile @Nullable BrokerLink link;
  private volatile @Nullable MqttState state;
  private @Nullable RetainedStates retained;
  private MqttState.@Nullable Handlers handlers;

  /** Connects to nothing until it is started. */
  public Channels(Config config, Context loop, String mqttClientId) {
    this.config = config;
    this.loop = loop;
    this.mqttClientId = mqttClientId;
    link = newLink();
    openChannels();
  }

  /** Takes a new config. The connection to the broker stays unless the broker has changed. */
  @API(status = API.Status.INTERNAL)
  public synchronized void configure(Config next) {
    boolean otherBroker = !Objects.equals(config.mqtt(), next.mqtt());
    config = next;
    if (otherBroker) {
      close().timeout(CLOSE_SECONDS, TimeUnit.SECONDS).otherwiseEmpty().await();
      link = newLink();
      retained = null;
    }
    openChannels();
    joinBroker();
  }

  private @Nullable BrokerLink newLink() {
    Config.Mqtt broker = config.mqtt();
    return broker == null ? null : new BrokerLink(loop, broker, mqttClientId, MAX_COMMAND_BYTES);
  }

  private void openChannels() {
    Map<String, Channel> opened = new LinkedHashMap<>();
    config.channels().forEach(it -> opened.put(it.id(), ChannelTypes.open(it, transports)));
    byId = Collections.unmodifiableMap(opened);
    if (config.heartbeat() != null) {
      transports.http();
    }
  }

  public Map<String, Channel> byId() {
    return byId;
  }

  /** They follow each new config. */
  public Actuators actuators() {
    return new Actuators(() -> config, () -> link);
  }

  /**
   * Connects to the broker as the hub. The consumers are given the id of a resident whose button
   * was pressed. Returns the retained state, when there is an MQTT channel.
   */
  public @Nullable MqttState start(Consumer<String> acknowledge, Consumer<String> resolve) {
    start(acknowledge, resolve, () -> {});
    return state;
  }

  /** The same, and {@code overwritten} hears when someone else writes the hub's retained state. */
  @API(status = API.Status.INTERNAL)
  public synchronized void start(
      Consumer<String> acknowledge, Consumer<String> resolve, Runnable overwritten) {
    handlers = new MqttState.Handlers(acknowledge, resolve, overwritten);
    joinBroker();
  }

  /**
   * The retained state under the config in force, if that has an MQTT channel. Any thread may ask.
   */
  @API(status = API.Status.INTERNAL)
  public Optional<MqttState> state() {
    return Optional.ofNullable(state);
  }

  private void joinBroker() {
    Config.Mqtt broker = config.mqtt();
    BrokerLink current = link;
    if (current == null || broker == null || handlers == null) {
      state = null;
      return;
    }
    RetainedStates earlier = retained;
    retained = earlier == null ? new RetainedStates(current, handlers.overwritten()) : earlier;
    MqttState next = null;
    for (Config.Channel channel : config.channels()) {
      if (channel.target() instanceof Config.MqttTarget target) {
        next = new MqttState(current, retained, config, target.discoveryPrefix(), handlers);
      }
    }
    state = next;
    BrokerLink.Listener listener = Objects.requireNonNullElse(next, new BrokerLink.Listener() {});
    if (earlier == null) {
      current.announceOn(broker.topic(MqttState.STATUS));
      current.start(listener);
    } else {
      current.listen(listener);
    }
  }

  /** Connects without touching the hub's retained topics; completes after the first attempt. */
  Future<Void> startAsGuest() {
    BrokerLink current = link;
    return current == null ? Future.succeededFuture() : current.start(new BrokerLink.Listener() {});
  }

  /** Never blocks, so the event loop may call it too. */
  public CompletableFuture<Void> heartbeat(Config.Heartbeat heartbeat) {
    return transports.http().send(HttpSender.request(heartbeat.url()));
  }

  public Future<Void> close() {
    BrokerLink current = link;
    return current == null ? Future.succeededFuture() : current.close();
  }

  private final class SharedTransports implements ChannelType.Transports {
    private @Nullable HttpSender http;

    @Override
    public Config config() {
      return config;
    }

    /** Made on demand, since the client and its TLS set-up cost memory and start-up time. */
    @Override
    public synchronized HttpSender http() {
      http = http == null ? new HttpSender() : http;
      return http;
    }

    @Override
    public BrokerLink broker() {
      return Objects.requireNonNull(link);
    }
  }
}

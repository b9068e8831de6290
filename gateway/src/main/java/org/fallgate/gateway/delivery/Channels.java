package org.fallgate.gateway.delivery;

import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.mqtt.BrokerLink;
import org.jspecify.annotations.Nullable;

/** The configured channels, and the connections that they share. Built by one thread. */
public final class Channels {
  /** Only button presses come in on this connection. */
  private static final int MAX_COMMAND_BYTES = 64 << 10;

  private final Config config;
  private final Map<String, Channel> byId = new LinkedHashMap<>();
  private final @Nullable BrokerLink link;
  private @Nullable HttpSender http;

  /** Connects to nothing until it is started. */
  public Channels(Config config, Context loop, String mqttClientId) {
    this.config = config;
    Config.Mqtt broker = config.mqtt();
    link = broker == null ? null : new BrokerLink(loop, broker, mqttClientId, MAX_COMMAND_BYTES);
    config.channels().forEach(channel -> byId.put(channel.id(), open(channel.target())));
    if (config.heartbeat() != null) {
      http();
    }
  }

  private Channel open(Config.Target target) {
    if (target instanceof Config.Webhook webhook) {
      return new WebhookChannel(http(), webhook, config.hub().id());
    }
    if (target instanceof Config.Ntfy ntfy) {
      return new NtfyChannel(http(), ntfy);
    }
    return new MqttChannel(
        Objects.requireNonNull(link), Objects.requireNonNull(config.mqtt()), config.hub().id());
  }

  /** Made on demand, since the client and its TLS set-up cost memory and start-up time. */
  private HttpSender http() {
    if (http == null) {
      http = new HttpSender();
    }
    return http;
  }

  public Map<String, Channel> byId() {
    return Collections.unmodifiableMap(byId);
  }

  public Actuators actuators() {
    return new Actuators(config, link);
  }

  /**
   * Connects to the broker as the hub. The consumers are given the id of a resident whose button
   * was pressed. Returns the retained state, when there is an MQTT channel.
   */
  public @Nullable MqttState start(Consumer<String> acknowledge, Consumer<String> resolve) {
    return start(acknowledge, resolve, () -> {});
  }

  /** The same, and {@code overwritten} hears when someone else writes the hub's retained state. */
  public @Nullable MqttState start(
      Consumer<String> acknowledge, Consumer<String> resolve, Runnable overwritten) {
    Config.Mqtt broker = config.mqtt();
    if (link == null || broker == null) {
      return null;
    }
    link.announceOn(broker.topic(MqttState.STATUS));
    for (Config.Channel channel : config.channels()) {
      if (channel.target() instanceof Config.MqttTarget target) {
        MqttState state =
            new MqttState(
                link, config, broker, target.discoveryPrefix(), acknowledge, resolve, overwritten);
        link.start(state);
        return state;
      }
    }
    startAsGuest();
    return null;
  }

  /** Connects without touching the hub's retained topics; completes after the first attempt. */
  Future<Void> startAsGuest() {
    return link == null ? Future.succeededFuture() : link.start(new BrokerLink.Listener() {});
  }

  public CompletableFuture<Void> heartbeat(Config.Heartbeat heartbeat) {
    return http().send(HttpSender.request(heartbeat.url()));
  }

  public Future<Void> close() {
    return link == null ? Future.succeededFuture() : link.close();
  }
}

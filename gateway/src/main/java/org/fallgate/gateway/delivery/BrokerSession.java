package org.fallgate.gateway.delivery;

import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.channel.CareCommands;
import org.fallgate.gateway.channel.mqtt.MqttSettings;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.homeassistant.IncidentEvents;
import org.fallgate.gateway.homeassistant.MqttState;
import org.fallgate.gateway.homeassistant.RetainedStates;
import org.fallgate.gateway.net.mqtt.BrokerLink;
import org.jspecify.annotations.Nullable;

/**
 * The hub's own connection to the broker, and what it keeps there, from one config to the next.
 * {@link Channels} changes it under its lock; any thread may read it.
 */
final class BrokerSession {
  /** Only button presses and the hub's own state come in on this connection. */
  private static final int MAX_COMMAND_BYTES = 64 << 10;

  private static final long CLOSE_SECONDS = 3;
  private static final BrokerLink.Listener DEAF = new BrokerLink.Listener() {};

  private final Context loop;
  private final String clientId;
  private Config config;
  private volatile @Nullable BrokerLink link;
  private volatile @Nullable MqttState state;
  private MqttState.@Nullable Shared shared;
  private @Nullable CareCommands commands;
  private Runnable overwritten = () -> {};

  BrokerSession(Config config, Context loop, String clientId) {
    this.config = config;
    this.loop = loop;
    this.clientId = clientId;
    link = newLink();
  }

  @Nullable BrokerLink link() {
    return link;
  }

  /** Null unless it has been started, and there is an MQTT channel. */
  @Nullable MqttState state() {
    return state;
  }

  void start(CareCommands told, Runnable onOverwrite) {
    commands = told;
    overwritten = onOverwrite;
    join();
  }

  void configure(Config next) {
    Set<String> retired = new LinkedHashSet<>(retainedTopics(config));
    retired.removeAll(retainedTopics(next));
    boolean sameBroker = Objects.equals(config.mqtt(), next.mqtt());
    BrokerLink old = link;
    config = next;
    // First the old state must stop putting its topics right.
    if (sameBroker) {
      join();
    } else if (old != null) {
      state = null;
      old.listen(DEAF);
    }
    if (old != null) {
      retired.forEach(old::clear);
    }
    if (!sameBroker) {
      close().timeout(CLOSE_SECONDS, TimeUnit.SECONDS).otherwiseEmpty().await();
      link = newLink();
      shared = null;
      join();
    }
  }

  private static Set<String> retainedTopics(Config of) {
    return MqttSettings.in(of)
        .map(it -> MqttState.retainedTopics(of, it.discoveryPrefix()))
        .orElse(Set.of());
  }

  private @Nullable BrokerLink newLink() {
    Config.Mqtt broker = config.mqtt();
    return broker == null ? null : new BrokerLink(loop, broker, clientId, MAX_COMMAND_BYTES);
  }

  private void join() {
    Config.Mqtt broker = config.mqtt();
    BrokerLink current = link;
    if (current == null || broker == null || commands == null) {
      return;
    }
    boolean first = shared == null;
    if (shared == null) {
      shared =
          new MqttState.Shared(
              current,
              Integer.toHexString(clientId.hashCode()),
              new RetainedStates(current, overwritten),
              new IncidentEvents(current),
              commands);
    }
    MqttSettings channel = MqttSettings.in(config).orElse(null);
    MqttState next =
        channel == null ? null : new MqttState(shared, config, channel.discoveryPrefix());
    state = next;
    if (first) {
      current.announceOn(broker.topic(MqttState.STATUS));
      current.start(Objects.requireNonNullElse(next, DEAF));
    } else {
      current.listen(Objects.requireNonNullElse(next, DEAF));
    }
  }

  Future<Void> close() {
    BrokerLink current = link;
    return current == null ? Future.succeededFuture() : current.close();
  }
}

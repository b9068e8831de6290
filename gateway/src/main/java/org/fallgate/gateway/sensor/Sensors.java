package org.fallgate.gateway.sensor;

import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.live.Detection;
import org.fallgate.gateway.net.mqtt.BrokerLink;
import org.fallgate.gateway.sensor.ble.BleSensors;
import org.fallgate.gateway.sensor.network.Intake;
import org.fallgate.gateway.sensor.network.MqttInput;
import org.fallgate.gateway.sensor.network.SensorMessage;
import org.fallgate.gateway.sensor.radio.Radios;
import org.fallgate.gateway.signal.SampleBudget;

/** Joins each sensor's transport to detection. One thread at a time, and not the event loop. */
public final class Sensors implements AutoCloseable {
  private static final long BROKER_SECONDS = 2;

  /** All that a resident's MQTT connection depends on. */
  private record Subscription(
      String resident, List<MqttInput.Sender> senders, Config.Mqtt broker) {}

  private final Context loop;
  private final Detection detection;
  private final String mqttClientId;

  private final SampleBudget waiting = new SampleBudget();
  private final Map<SensorId, Intake> network = new ConcurrentHashMap<>();
  private final Map<Subscription, BrokerLink> subscriptions = new HashMap<>();
  private final Radios radios;
  private final BleSensors ble;

  /** It has no sensors until it is configured. */
  public Sensors(
      Config.Ble bluetooth, Context loop, Detection detection, Radios radios, String mqttClientId) {
    this.radios = radios;
    this.loop = loop;
    this.detection = detection;
    this.mqttClientId = mqttClientId;
    ble = new BleSensors(bluetooth.backend(), bluetooth.bus(), radios.ownPermits());
  }

  /** The sensors whose samples come through the web server. It follows each new config. */
  public Map<SensorId, Intake> network() {
    return Collections.unmodifiableMap(network);
  }

  /**
   * Starts the sensors that are new or have changed, and stops those that have gone; the others
   * notice nothing. A broker that is there has been joined on return.
   */
  public void configure(Config config) {
    Set<SensorId> served = new HashSet<>();
    Map<String, List<MqttInput.Sender>> publishing = new LinkedHashMap<>();

    for (Config.Sensor sensor : config.sensors()) {
      if (sensor.type() == Config.SensorType.MQTT) {
        publishing
            .computeIfAbsent(sensor.id().resident(), absent -> new ArrayList<>())
            .add(new MqttInput.Sender(sensor.id(), sensor.token()));
      } else if (sensor.type() == Config.SensorType.NETWORK) {
        served.add(sensor.id());
      }
    }
    Set<Subscription> subscribed = new LinkedHashSet<>();
    publishing.forEach(
        (resident, senders) ->
            subscribed.add(
                new Subscription(resident, senders, Objects.requireNonNull(config.mqtt()))));
    network.keySet().retainAll(served);
    served.forEach(id -> network.computeIfAbsent(id, this::intake));
    ble.configure(radios.configure(config.sensors()));
    subscribe(subscribed);
  }

  private Intake intake(SensorId sensor) {
    return new Intake(loop.owner(), detection.sink(sensor), waiting);
  }

  private void subscribe(Set<Subscription> wanted) {
    List<Future<Void>> closing = new ArrayList<>();
    subscriptions
        .entrySet()
        .removeIf(it -> !wanted.contains(it.getKey()) && closing.add(it.getValue().close()));
    awaitBriefly(closing);
    List<Future<Void>> attempts = new ArrayList<>();
    for (Subscription it : wanted) {
      if (!subscriptions.containsKey(it)) {
        String clientId = mqttClientId + "-" + it.resident;
        BrokerLink link =
            new BrokerLink(loop, it.broker, clientId, SensorMessage.MAX_STREAMED_BYTES);
        subscriptions.put(it, link);
        String topic = it.broker.topic(it.resident, "samples");
        attempts.add(link.start(new MqttInput(topic, it.senders, this::intake)));
      }
    }
    awaitBriefly(attempts);
  }

  private static void awaitBriefly(List<Future<Void>> all) {
    Future.join(all).timeout(BROKER_SECONDS, TimeUnit.SECONDS).otherwiseEmpty().await();
  }

  @Override
  public void close() {
    ble.close();
    subscribe(Set.of());
  }
}

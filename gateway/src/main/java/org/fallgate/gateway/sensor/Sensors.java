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
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.live.Detection;
import org.fallgate.gateway.net.mqtt.BrokerLink;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.sensor.ble.BleSensors;
import org.fallgate.gateway.sensor.network.Intake;
import org.fallgate.gateway.sensor.network.MqttInput;
import org.fallgate.gateway.sensor.network.SensorMessage;
import org.fallgate.gateway.signal.SampleBudget;
import org.fallgate.gateway.signal.SampleSink;

/** Joins each resident's transport to detection. One thread at a time, and not the event loop. */
public final class Sensors implements AutoCloseable {
  private static final long BROKER_SECONDS = 2;

  /** All that a resident's MQTT connection depends on. */
  private record Subscription(String resident, Config.MqttSensor sensor, Config.Mqtt broker) {}

  private final Context loop;
  private final Detection detection;
  private final String mqttClientId;

  private final SampleBudget waiting = new SampleBudget();
  private final Map<String, Intake> network = new ConcurrentHashMap<>();
  private final Map<Subscription, BrokerLink> subscriptions = new HashMap<>();
  private final BleSensors ble;

  /** It has no sensors until it is configured. */
  public Sensors(Config.Ble bluetooth, Context loop, Detection detection, String mqttClientId) {
    this.loop = loop;
    this.detection = detection;
    this.mqttClientId = mqttClientId;
    ble = BleSensors.start(bluetooth.backend(), bluetooth.bus(), Map.of());
  }

  /** The residents whose samples come through the web server. It follows each new config. */
  public Map<String, Intake> network() {
    return Collections.unmodifiableMap(network);
  }

  /**
   * Starts the sensors that are new or have changed, and stops those that have gone; the others
   * notice nothing. A broker that is there has been joined on return.
   */
  public void configure(Config config) {
    Set<String> served = new HashSet<>();
    Set<Subscription> subscribed = new LinkedHashSet<>();
    Map<BleDevice, SampleSink> wearables = new LinkedHashMap<>();
    for (Config.Resident resident : config.residents()) {
      if (resident.sensor() instanceof Config.BleSensor sensor) {
        wearables.put(sensor.device(), detection.sink(resident.id()));
      } else if (resident.sensor() instanceof Config.MqttSensor sensor) {
        subscribed.add(
            new Subscription(resident.id(), sensor, Objects.requireNonNull(config.mqtt())));
      } else {
        served.add(resident.id());
      }
    }
    network.keySet().retainAll(served);
    served.forEach(id -> network.computeIfAbsent(id, this::intake));
    ble.configure(wearables);
    subscribe(subscribed);
  }

  private Intake intake(String resident) {
    return new Intake(loop.owner(), detection.sink(resident), waiting);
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
        attempts.add(link.start(new MqttInput(topic, it.sensor.token(), intake(it.resident))));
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

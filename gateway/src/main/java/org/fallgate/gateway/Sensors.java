package org.fallgate.gateway;

import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.Detection;
import org.fallgate.gateway.mqtt.BrokerLink;
import org.fallgate.gateway.sensor.SampleBudget;
import org.fallgate.gateway.sensor.SampleSink;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.sensor.ble.BleSensors;
import org.fallgate.gateway.sensor.network.Intake;
import org.fallgate.gateway.sensor.network.MqttInput;
import org.fallgate.gateway.sensor.network.SensorMessage;
import org.jspecify.annotations.Nullable;

/** Joins each resident's transport to detection. Used by the thread that starts the gateway. */
final class Sensors implements AutoCloseable {
  private final Config config;
  private final Context loop;
  private final Detection detection;
  private final Map<String, Intake> network = new LinkedHashMap<>();
  private final List<BrokerLink> links = new ArrayList<>();
  private final SampleBudget waiting = new SampleBudget();
  private @Nullable BleSensors ble;

  Sensors(Config config, Context loop, Detection detection) {
    this.config = config;
    this.loop = loop;
    this.detection = detection;
    for (Config.Resident resident : config.residents()) {
      if (resident.sensor() instanceof Config.NetworkSensor) {
        network.put(
            resident.id(), new Intake(loop.owner(), detection.sink(resident.id()), waiting));
      }
    }
  }

  /** The residents whose samples come through the web server. */
  Map<String, Intake> network() {
    return network;
  }

  /** Starts the transports that reach out. A broker that is there has been joined on return. */
  void connect(String mqttClientId) {
    Config.Mqtt broker = config.mqtt();
    Map<BleDevice, SampleSink> wearables = new LinkedHashMap<>();
    List<Future<Void>> attempts = new ArrayList<>();
    for (Config.Resident resident : config.residents()) {
      SampleSink sink = detection.sink(resident.id());
      if (resident.sensor() instanceof Config.BleSensor sensor) {
        wearables.put(sensor.device(), sink);
      } else if (resident.sensor() instanceof Config.MqttSensor sensor && broker != null) {
        BrokerLink link =
            new BrokerLink(
                loop, broker, mqttClientId + "-" + resident.id(), SensorMessage.MAX_STREAMED_BYTES);
        links.add(link);
        String topic = broker.topic(resident.id(), "samples");
        attempts.add(
            link.start(
                new MqttInput(topic, sensor.token(), new Intake(loop.owner(), sink, waiting))));
      }
    }
    ble = BleSensors.start(config.ble().backend(), config.ble().bus(), wearables);
    Future.join(attempts).timeout(2, TimeUnit.SECONDS).otherwiseEmpty().await();
  }

  @Override
  public void close() {
    if (ble != null) {
      ble.close();
    }
    Future.join(links.stream().map(BrokerLink::close).toList()).await();
  }
}

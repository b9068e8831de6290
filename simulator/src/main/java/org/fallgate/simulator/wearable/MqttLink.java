package org.fallgate.simulator.wearable;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.net.mqtt.BrokerLink;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/** Publishes packets on a sensor's topic, over a connection of its own as a wearable would. */
final class MqttLink implements Link {
  /** Nothing is subscribed to, so only acknowledgements come back. */
  private static final int LARGEST_INCOMING_BYTES = 1024;

  private final Config.Mqtt broker;
  private final BrokerLink connection;
  private final String topic;
  private final @Nullable Secret token;

  MqttLink(Vertx vertx, Config.Mqtt broker, SensorId sensor, @Nullable Secret token) {
    String clientId = "fallgate-sim-" + UUID.randomUUID().toString().substring(0, 8);
    this.broker = broker;
    this.connection =
        new BrokerLink(vertx.getOrCreateContext(), broker, clientId, LARGEST_INCOMING_BYTES);
    this.topic =
        broker.topic(sensor.resident(), "samples")
            + (sensor.name().equals(SensorId.MAIN) ? "" : "/" + sensor.name());
    this.token = token;
  }

  @Override
  public void connect() throws IOException, InterruptedException {
    await(connection.start(new BrokerLink.Listener() {}));
    if (connection.problem() != null) {
      throw new IOException(
          "no MQTT broker at %s:%d (%s); start it, or correct 'mqtt' in the config"
              .formatted(broker.host(), broker.port(), connection.problem()));
    }
  }

  @Override
  public void send(List<Sample> samples) throws IOException, InterruptedException {
    ObjectNode message = Link.message(samples);
    if (token != null) {
      message.put("token", token.reveal());
    }
    await(connection.publish(topic, message.toString(), false));
  }

  @Override
  public void close() {
    connection.close().await();
  }

  private static void await(Future<Void> work) throws IOException, InterruptedException {
    BlockingCalls.on(work.toCompletionStage().toCompletableFuture());
  }
}

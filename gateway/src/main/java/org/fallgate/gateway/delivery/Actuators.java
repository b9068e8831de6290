package org.fallgate.gateway.delivery;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.net.mqtt.BrokerLink;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends warnings to airbags and the like: at once, on the detection thread, and never again,
 * because one that fires late does harm.
 */
public final class Actuators implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Actuators.class);

  private final Supplier<Config> config;
  private final Supplier<@Nullable BrokerLink> link;

  /** Not connected: a connected socket would fail this send for the last one's ICMP error. */
  private final DatagramChannel socket;

  Actuators(Supplier<Config> config, Supplier<@Nullable BrokerLink> link) {
    this.config = config;
    this.link = link;
    try {
      socket = DatagramChannel.open();
      socket.configureBlocking(false);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot open a socket for the actuators", e);
    }
  }

  /** Does nothing unless the alert is a warning about the present. */
  public void fire(Alert alert, String json) {
    if (!alert.type().equals(AlertTypes.PRE_IMPACT) || alert.stale()) {
      return;
    }
    for (Config.Actuator actuator : config.get().actuators()) {
      if (actuator.residents().contains(alert.resident())) {
        try {
          send(actuator, alert.resident(), json);
        } catch (IOException e) {
          LOG.warn("A warning for {} missed its actuator: {}", alert.resident(), e.getMessage());
        }
      }
    }
  }

  private void send(Config.Actuator actuator, String resident, String json) throws IOException {
    Config.Mqtt broker = config.get().mqtt();
    BrokerLink connection = link.get();
    if (actuator.udp() != null) {
      if (socket.send(ByteBuffer.wrap(json.getBytes(StandardCharsets.UTF_8)), actuator.udp())
          == 0) {
        throw new IOException("the socket's buffer is full");
      }
    } else if (connection == null
        || broker == null
        || !connection.publishOnce(broker.topic(resident, AlertTypes.PRE_IMPACT), json)) {
      throw new IOException("no MQTT broker");
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}

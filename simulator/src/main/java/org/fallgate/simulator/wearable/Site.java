package org.fallgate.simulator.wearable;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.simulator.wearable.ble.BluezStandIn;
import org.jspecify.annotations.Nullable;

/**
 * A running gateway and the sensors that it expects. With its config, each sensor is stood in for
 * over its own transport and with its own token; without, only network sensors can be. Close it
 * after the links. Owned by one thread.
 */
public final class Site implements AutoCloseable {
  private static final String USUAL_URL = "http://127.0.0.1:8080";

  private final @Nullable Config config;
  private final GatewayClient gateway;
  private @Nullable Vertx vertx;
  private @Nullable BluezStandIn bluez;

  /** An address or admin token given here wins over the config's. */
  public Site(@Nullable Config config, @Nullable String url, @Nullable String token) {
    this.config = config;
    Secret admin = config == null ? null : config.http().adminToken();
    String address = url != null ? url : config == null ? USUAL_URL : localUrl(config);
    String bearer = token != null || admin == null ? token : admin.reveal();
    Config.Tls tls = config == null ? null : config.http().tls();
    this.gateway =
        tls == null
            ? new GatewayClient(address, bearer)
            : new GatewayClient(address, bearer, tls.certificate());
  }

  public GatewayClient gateway() {
    return gateway;
  }

  /**
   * The named residents, or if none is named the first that can be reached by the transport.
   *
   * @throws BadInputException unless that makes {@code count}
   */
  public List<String> residents(List<String> named, int count, @Nullable Transport transport)
      throws IOException, InterruptedException {
    if (config == null && (transport == Transport.MQTT || transport == Transport.BLE)) {
      throw new BadInputException(
          "--transport " + transport.sensorType() + ": give the gateway's config with --config");
    }
    Transport needed = transport == null && config == null ? Transport.HTTP : transport;
    List<String> usable =
        sensorTypes().entrySet().stream()
            .filter(sensor -> needed == null || sensor.getValue().equals(needed.sensorType()))
            .map(Map.Entry::getKey)
            .toList();
    String listed =
        "the gateway has %d residents%s %s"
            .formatted(
                usable.size(),
                needed == null ? "" : " with a sensor of type " + needed.sensorType(),
                usable.stream().limit(10).toList());
    for (String id : named) {
      if (!usable.contains(id)) {
        throw new BadInputException("--resident " + id + ": " + listed + "; name one of them");
      }
    }
    if (!named.isEmpty() && (named.size() != count || Set.copyOf(named).size() != count)) {
      throw new BadInputException("--resident: name " + count + " different ones, one a wearable");
    }
    if (usable.size() < count) {
      throw new BadInputException(
          "simulate: %d needed, but %s; add more to its config".formatted(count, listed));
    }
    return named.isEmpty() ? usable.subList(0, count) : named;
  }

  /** A link that is not yet connected. A network sensor posts unless told to use a WebSocket. */
  public Link link(String resident, @Nullable Transport transport, double speed)
      throws IOException {
    GatewayClient client = gateway;
    if (config != null) {
      Config.Sensor sensor = config.resident(resident).orElseThrow().sensor();
      if (sensor instanceof Config.BleSensor ble) {
        return bleLink(config, ble.device(), speed);
      }
      if (sensor instanceof Config.MqttSensor mqtt) {
        vertx = vertx == null ? EventLoop.create() : vertx;
        return new MqttLink(vertx, Objects.requireNonNull(config.mqtt()), resident, mqtt.token());
      }
      if (sensor instanceof Config.NetworkSensor network && network.token() != null) {
        client = gateway.withToken(network.token().reveal());
      }
    }
    return transport == Transport.WEBSOCKET
        ? client.webSocketLink(resident)
        : client.httpLink(resident);
  }

  private Map<String, String> sensorTypes() throws IOException, InterruptedException {
    // Asked even with a config, so that a wrong address or token shows before anything starts.
    JsonNode status = gateway.status();
    Map<String, String> types = new LinkedHashMap<>();
    if (config != null) {
      config.residents().forEach(resident -> types.put(resident.id(), resident.sensor().type()));
    } else {
      status
          .path("residents")
          .forEach(r -> types.put(r.path("id").asText(), r.path("sensor").asText()));
    }
    return types;
  }

  private Link bleLink(Config site, BleDevice device, double speed) throws IOException {
    String bus = site.ble().bus();
    if (bus == null) {
      throw new BadInputException(
          site.source()
              + ": simulated Bluetooth needs a bus of its own; add"
              + " 'ble: {bus: \"unix:path=/tmp/fallgate-bus\"}' and restart the gateway");
    }
    if (speed != 1 && !BluezStandIn.hasClock(device)) {
      throw new BadInputException(
          "--speed: a %s sensor has no clock, so the gateway times it by arrival; use speed 1"
              .formatted(device.codec()));
    }
    bluez = bluez == null ? BluezStandIn.at(bus) : bluez;
    return new BleLink(bluez.add(device));
  }

  private static String localUrl(Config config) {
    Config.Http http = config.http();
    if (http.port() == 0) {
      throw new BadInputException(
          config.source()
              + ": http.port is 0, so the system chooses the port; give --url with the address"
              + " that the gateway logs as 'Listening on'");
    }
    InetAddress address =
        http.bind().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : http.bind();
    return http.urlAt(address, http.port());
  }

  @Override
  public void close() {
    if (bluez != null) {
      bluez.close();
    }
    if (vertx != null) {
      vertx.close().await();
    }
  }
}

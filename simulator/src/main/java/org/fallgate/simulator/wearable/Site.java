package org.fallgate.simulator.wearable;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.simulator.wearable.ble.BluezStandIn;
import org.fallgate.simulator.wearable.ble.Rooms;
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
  private @Nullable Rooms bluez;
  private List<String> relayBuses = List.of();
  private Duration stay = Duration.ofDays(1);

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

  /** Has Bluetooth sensors walk from the hub to the relays on these buses, and round again. */
  public void walk(List<String> buses, Duration atEach) {
    relayBuses = buses;
    stay = atEach;
  }

  public GatewayClient gateway() {
    return gateway;
  }

  /**
   * A sensor of each of the named residents, or if none is named of the first that can be reached
   * by the transport. It is the one that {@code sensor} names, or else their first that fits.
   *
   * @throws BadInputException unless that makes {@code count}
   */
  public List<SensorId> sensors(
      List<String> named, @Nullable String sensor, int count, @Nullable Transport transport)
      throws IOException, InterruptedException {
    if (config == null && (transport == Transport.MQTT || transport == Transport.BLE)) {
      throw new BadInputException(
          "--transport " + transport.sensorType() + ": give the gateway's config with --config");
    }
    Transport needed = transport == null && config == null ? Transport.HTTP : transport;
    Map<String, SensorId> byResident = new LinkedHashMap<>();
    sensorTypes()
        .forEach(
            (id, type) -> {
              if ((needed == null || type.equals(needed.sensorType()))
                  && (sensor == null || id.name().equals(sensor))) {
                byResident.putIfAbsent(id.resident(), id);
              }
            });
    List<String> usable = List.copyOf(byResident.keySet());
    String kind =
        (sensor == null ? "" : " '" + sensor + "'")
            + (needed == null ? "" : " of type " + needed.sensorType());
    String listed =
        "the gateway has %d residents%s %s"
            .formatted(
                usable.size(),
                kind.isEmpty() ? "" : " with a sensor" + kind,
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
    return (named.isEmpty() ? usable.subList(0, count) : named)
        .stream().map(id -> Objects.requireNonNull(byResident.get(id))).toList();
  }

  /** A link that is not yet connected. A network sensor posts unless told to use a WebSocket. */
  public Link link(SensorId id, @Nullable Transport transport, double speed) throws IOException {
    GatewayClient client = gateway;
    if (config != null) {
      Config.Sensor sensor =
          config.resident(id.resident()).flatMap(it -> it.sensor(id.name())).orElseThrow();
      if (sensor.bluetooth() != null) {
        return bleLink(config, sensor.bluetooth(), speed);
      }
      if (sensor.type() == Config.SensorType.MQTT) {
        vertx = vertx == null ? EventLoop.create() : vertx;
        return new MqttLink(vertx, Objects.requireNonNull(config.mqtt()), id, sensor.token());
      }
      if (sensor.token() != null) {
        client = gateway.withToken(sensor.token().reveal());
      }
    }
    return transport == Transport.WEBSOCKET ? client.webSocketLink(id) : client.httpLink(id);
  }

  private Map<SensorId, String> sensorTypes() throws IOException, InterruptedException {
    // Asked even with a config, so that a wrong address or token shows before anything starts.
    JsonNode status = gateway.status();
    Map<SensorId, String> types = new LinkedHashMap<>();
    if (config != null) {
      config.sensors().forEach(sensor -> types.put(sensor.id(), Json.word(sensor.type())));
    } else {
      for (JsonNode resident : status.path("residents")) {
        resident
            .path("sensors")
            .forEach(
                it ->
                    types.put(
                        new SensorId(resident.path("id").asText(), it.path("id").asText()),
                        it.path("type").asText()));
      }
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
    bluez =
        bluez == null
            ? new Rooms(Stream.concat(Stream.of(bus), relayBuses.stream()).toList(), stay)
            : bluez;
    return new BleLink(bluez.add(device), !relayBuses.isEmpty());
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

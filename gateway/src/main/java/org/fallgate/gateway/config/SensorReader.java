package org.fallgate.gateway.config;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.sensor.ble.BleDevice;

/** Reads each resident's {@code sensor} or {@code sensors}. Used once, by one thread. */
final class SensorReader {
  /** Each takes a rule engine of its own. */
  private static final int MOST_FOR_A_RESIDENT = 8;

  private final HubTokens tokens;
  private final Set<String> addresses = new HashSet<>();

  SensorReader(HubTokens tokens) {
    this.tokens = tokens;
  }

  List<Config.Sensor> read(ConfigNode resident, WearerSetup setup) {
    String id = resident.read(Keys.RESIDENT_ID);
    ConfigNode list = resident.get(Keys.SENSORS);
    if (!list.written()) {
      return List.of(sensor(id, resident.read(Keys.SENSOR), setup));
    }
    if (resident.get(Keys.SENSOR).written()) {
      throw list.refused("cannot stand beside 'sensor'; move that one into this list, with an id");
    }
    List<ConfigNode> items = resident.read(Keys.SENSORS);
    if (items.isEmpty() || items.size() > MOST_FOR_A_RESIDENT) {
      throw list.refused(
          "list 1 to " + MOST_FOR_A_RESIDENT + ", each like '- {id: phone, type: network}'");
    }
    Set<String> names = new HashSet<>();
    List<Config.Sensor> sensors = new ArrayList<>();
    for (ConfigNode item : items) {
      ConfigNode name = Keys.SENSOR.valueOf(item).get(Keys.SENSOR_ID);
      if (!name.given() && items.size() > 1) {
        throw name.refused("missing; give each sensor an id that people can tell it by");
      }
      ConfigReader.uniqueId(item, Keys.SENSOR_ID, names);
      sensors.add(sensor(id, item, setup));
    }
    return List.copyOf(sensors);
  }

  private Config.Sensor sensor(String resident, ConfigNode sensor, WearerSetup setup) {
    Config.SensorType type = sensor.read(Keys.SENSOR_TYPE);
    boolean bluetooth = type == Config.SensorType.BLE;
    if (!bluetooth) {
      sensor.allow(
          List.of(Keys.SENSOR_ID, Keys.SENSOR_TYPE, Keys.SENSOR_PLACEMENT, Keys.SENSOR_TOKEN));
    }
    Secret token = sensor.read(Keys.SENSOR_TOKEN).orElse(null);
    if (type == Config.SensorType.MQTT) {
      Addresses.requireBroker(sensor.get(Keys.SENSOR_TYPE));
      tokens.claim(sensor.get(Keys.SENSOR_TOKEN));
    } else {
      tokens.claimForWeb(sensor.get(Keys.SENSOR_TOKEN));
    }
    return new Config.Sensor(
        new SensorId(resident, sensor.read(Keys.SENSOR_ID)),
        type,
        bluetooth ? device(sensor) : null,
        token,
        sensor.read(Keys.SENSOR_PLACEMENT).map(setup::withPlacement).orElse(setup));
  }

  private BleDevice device(ConfigNode sensor) {
    BleDevice device;
    try {
      device = new BleDevice(sensor.read(Keys.SENSOR_ADDRESS), sensor.read(Keys.SENSOR_CODEC));
    } catch (IllegalArgumentException e) {
      String message = String.valueOf(e.getMessage());
      Key<String> wrong = message.contains("not a codec") ? Keys.SENSOR_CODEC : Keys.SENSOR_ADDRESS;
      throw sensor.get(wrong).refused(message);
    }
    if (!addresses.add(device.address())) {
      throw sensor
          .get(Keys.SENSOR_ADDRESS)
          .refused("two residents or sensors have this address; give each their own");
    }
    return device;
  }
}

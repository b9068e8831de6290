package org.fallgate.simulator.wearable;

/** A way for samples to reach the gateway. */
public enum Transport {
  HTTP("network"),
  WEBSOCKET("network"),
  MQTT("mqtt"),
  BLE("ble");

  private final String sensorType;

  Transport(String sensorType) {
    this.sensorType = sensorType;
  }

  /** The type of sensor, as the config spells it, that takes samples this way. */
  public String sensorType() {
    return sensorType;
  }
}

package org.fallgate.gateway.sensor.ble;

/** The library through which BlueZ is reached. */
public enum BleBackend {
  /** dbus-java, on x86-64 and arm64. */
  BLUEZ,
  /** TinyB, where its native library loads; elsewhere {@link #BLUEZ} stands in, with a warning. */
  TINYB
}

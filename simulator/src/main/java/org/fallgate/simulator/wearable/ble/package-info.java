/**
 * Simulates BlueZ and Bluetooth LE sensors on a private D-Bus, so that the gateway's Bluetooth code
 * runs without a radio.
 *
 * <p>Any thread may call the public classes. The monitor of the {@code DbusObjectTree} guards all
 * adapter, device and firmware state.
 */
package org.fallgate.simulator.wearable.ble;

/**
 * Bluetooth Low Energy, through BlueZ or TinyB. Each wearable has a supervisor thread, the back end
 * with its adapters has another, and notifications arrive on reader threads.
 */
package org.fallgate.gateway.sensor.ble;

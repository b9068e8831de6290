/**
 * Bluetooth Low Energy, through BlueZ or TinyB. Each wearable has a supervisor thread, the adapter
 * has another, and notifications arrive on the back end's reader thread.
 */
package org.fallgate.gateway.sensor.ble;

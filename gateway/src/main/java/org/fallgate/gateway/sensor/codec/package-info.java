/**
 * Decodes each kind of wearable's notifications, and gives the samples their times. A new kind is
 * one decoder and a line in {@link org.fallgate.gateway.sensor.codec.Codec}. It runs on the
 * Bluetooth reader thread.
 */
package org.fallgate.gateway.sensor.codec;

package org.fallgate.gateway.sensor.codec;

import java.util.List;

/**
 * How to recognise and start one kind of wearable. UUIDs are in lower case, commands in hex.
 *
 * @param data the characteristic that notifies samples
 * @param control the characteristic that takes commands
 * @param start written on every connection, after subscribing
 * @param save written after {@code start} until samples have once arrived, since it wears the flash
 * @param askBattery makes the device put its charge in the stream; if empty, the standard battery
 *     service is read
 * @param commandSpacingMs the pause that the device needs before each command
 */
public record GattProfile(
    List<String> namePrefixes,
    String service,
    String data,
    String control,
    List<String> start,
    List<String> save,
    List<String> askBattery,
    int commandSpacingMs) {}

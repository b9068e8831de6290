package org.fallgate.gateway.sensor.input;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/**
 * What one MQTT message says of an input.
 *
 * @param text the whole payload
 * @param json the same, where the input names a field
 * @param value null for a message about something else, such as a button's battery
 * @param count the device's number for its last press; null unless a {@code counter} finds one
 */
record Reading(String text, JsonNode json, @Nullable String value, @Nullable String count) {}

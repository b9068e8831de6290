package org.fallgate.gateway.alert;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;

/**
 * One sensor of one resident.
 *
 * @param name its {@code id} in the config
 */
public record SensorId(String resident, String name) {
  /** The id of a resident's only sensor, unless the config gives it one. */
  public static final String MAIN = "main";

  /** Reads what {@link #toString} writes. */
  @JsonCreator
  public static SensorId parse(String text) {
    String[] parts = text.split("/", 2);
    return new SensorId(parts[0], parts.length > 1 ? parts[1] : MAIN);
  }

  /** Such as "ann/blue", or just "ann". */
  @JsonValue
  @Override
  public String toString() {
    return name.equals(MAIN) ? resident : resident + "/" + name;
  }
}

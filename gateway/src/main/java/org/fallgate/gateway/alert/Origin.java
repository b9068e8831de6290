package org.fallgate.gateway.alert;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * Where an alert came from.
 *
 * @param sensor its id; null for the hub's own alerts, and those stored in format 4 or before
 * @param sensorNotWorn it lay somewhere at the time, as when a room sensor raised the alert
 * @param heardBy the relay that last held the sensor's link, if a relay did
 * @param behindSeconds how much older the deciding sample was than its packet's newest
 */
@JsonInclude(JsonInclude.Include.NON_DEFAULT)
public record Origin(
    @Nullable String sensor,
    boolean sensorNotWorn,
    @Nullable String heardBy,
    @JsonIgnore double behindSeconds) {
  public static final Origin HUB = new Origin(null, false, null, 0);
}

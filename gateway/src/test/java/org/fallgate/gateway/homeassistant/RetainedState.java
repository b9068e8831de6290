package org.fallgate.gateway.homeassistant;

import com.fasterxml.jackson.databind.JsonNode;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.situation.ResidentFacts;

/** What MQTT shows of a resident. */
public final class RetainedState {
  private RetainedState() {}

  public static JsonNode of(ResidentFacts facts) {
    return Json.read(ResidentState.write(facts, 0, "test"), JsonNode.class);
  }
}

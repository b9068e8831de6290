package org.fallgate.gateway.web;

import com.fasterxml.jackson.databind.JsonNode;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.situation.ResidentFacts;

/** What the status, the resident's own state and the link show of the same facts. */
public record Surfaces(JsonNode status, JsonNode state, JsonNode link) {
  public static Surfaces of(ResidentFacts facts) {
    return new Surfaces(
        sent(ResidentJson.inStatus("id", facts)),
        sent(ResidentJson.ownState("id", facts)),
        sent(LinkView.of(facts, "")));
  }

  private static JsonNode sent(Object value) {
    return Json.read(Json.write(value), JsonNode.class);
  }
}

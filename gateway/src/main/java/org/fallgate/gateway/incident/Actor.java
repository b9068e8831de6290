package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.apiguardian.api.API;
import org.fallgate.gateway.delivery.AlertJson;
import org.jspecify.annotations.Nullable;

/**
 * Who did something.
 *
 * @param by the role of their token, or the way that it came, such as "link" or "mqtt"
 * @param carer their name, if the config's {@code carers} has their token
 */
@API(status = API.Status.INTERNAL)
public record Actor(String by, @Nullable String carer) {
  static final Actor HUB = unnamed("hub");

  public static Actor unnamed(String by) {
    return new Actor(by, null);
  }

  static Actor read(JsonNode json) {
    return new Actor(json.path("by").asText(), json.path("carer").textValue());
  }

  ObjectNode write(ObjectNode json) {
    AlertJson.put(json.put("by", by), "carer", carer);
    return json;
  }
}

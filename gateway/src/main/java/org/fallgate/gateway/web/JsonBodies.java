package org.fallgate.gateway.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.ext.web.RoutingContext;
import java.util.function.Consumer;
import org.fallgate.gateway.Json;
import org.fallgate.rules.text.TextEncoding;
import org.jspecify.annotations.Nullable;

/** The small JSON bodies of carers' requests. Event loop only. */
final class JsonBodies {
  private static final int MAX_BYTES = 16 << 10;

  private JsonBodies() {}

  /** A body that does not even start as a JSON object counts as an empty one, as a button's may. */
  static void read(RoutingContext context, Consumer<JsonNode> then) {
    HttpExchanges.when(
        context,
        HttpExchanges.body(context, MAX_BYTES, size -> true),
        body -> then.accept(object(TextEncoding.decode(body.getBytes()).strip())));
  }

  private static JsonNode object(String body) {
    return body.startsWith("{")
        ? Json.tryRead(body, JsonNode.class)
            .orElseThrow(
                () -> new HttpError(400, "the body is not JSON; check its quotes and brackets"))
        : Json.object();
  }

  /** Null if the field is absent. */
  static @Nullable String text(JsonNode body, String field, int maxLength) {
    if (!body.hasNonNull(field)) {
      return null;
    }
    String text = body.path(field).textValue();
    if (text == null || text.length() > maxLength) {
      throw new HttpError(
          400, "give '" + field + "' as text of up to " + maxLength + " characters");
    }
    return text.strip();
  }
}

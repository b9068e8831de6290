package org.fallgate.release;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.fallgate.gateway.Json;
import org.yaml.snakeyaml.Yaml;

/** Reads each route's query parameters and fields from an OpenAPI description. */
final class ApiSurvey {
  private final Surface surface;
  private final JsonNode api;

  private ApiSurvey(Surface surface, JsonNode api) {
    this.surface = surface;
    this.api = api;
  }

  static JsonNode parse(String yaml) {
    return Json.tree(new Yaml().load(yaml));
  }

  static void addTo(Surface surface, JsonNode api) {
    ApiSurvey survey = new ApiSurvey(surface, api);
    for (Map.Entry<String, JsonNode> path : api.path("paths").properties()) {
      for (Map.Entry<String, JsonNode> operation : path.getValue().properties()) {
        if (operation.getValue().isObject()) {
          String method = operation.getKey().toUpperCase(Locale.ROOT);
          survey.operation("route " + method + " " + path.getKey(), operation.getValue());
        }
      }
    }
  }

  private void operation(String route, JsonNode operation) {
    surface.offer(route);
    for (JsonNode listed : operation.path("parameters")) {
      JsonNode parameter = resolved(listed);
      schema(route + ": parameter " + parameter.path("name").asText(), parameter.path("schema"));
    }
    body(route + ": request", operation.path("requestBody"));
    operation.path("responses").forEach(answer -> body(route + ": answer", answer));
  }

  private void body(String name, JsonNode body) {
    resolved(body).path("content").forEach(type -> schema(name, type.path("schema")));
  }

  private void schema(String name, JsonNode given) {
    JsonNode schema = resolved(given);
    if (schema.isMissingNode()) {
      return;
    }
    surface.offer(name);
    JsonNode type = schema.path("type");
    for (JsonNode word : type.isTextual() ? List.of(type) : type) {
      surface.offer(name + ": type " + word.asText());
    }
    schema.path("enum").forEach(word -> surface.offer(name + ": value " + word.asText()));
    if (schema.has("minimum") && schema.has("maximum")) {
      surface.offer(name, schema.get("minimum").asDouble(), schema.get("maximum").asDouble());
    }
    schema
        .path("properties")
        .properties()
        .forEach(it -> schema(name + "." + it.getKey(), it.getValue()));
    schema(name + "[]", schema.path("items"));
    schema(name + ".KEY", schema.path("additionalProperties"));
    for (String combination : List.of("allOf", "anyOf", "oneOf")) {
      schema.path(combination).forEach(part -> schema(name, part));
    }
  }

  private JsonNode resolved(JsonNode node) {
    return node.has("$ref") ? api.requiredAt(node.get("$ref").asText().substring(1)) : node;
  }
}

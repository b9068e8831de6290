package org.fallgate.gateway.channel.webhook;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.ConfigNode;

/** A webhook's {@code json} or {@code form}. Two that make the same bodies are equal. */
record Body(String contentType, Shape shape) {
  private static final String JSON = "application/json";
  private static final String FORM = "application/x-www-form-urlencoded";

  static Body json(ConfigNode json) {
    if (!json.isSection() && !json.isList()) {
      throw json.refused("expected keys and values; write them like {text: \"{{message}}\"}");
    }
    return new Body(JSON, Shape.json(json, WebhookChannel.VALUES, 0));
  }

  /** Each field is a list, and is sent once for each of its values. */
  static Body form(ConfigNode form) {
    Map<String, Shape> fields = new LinkedHashMap<>();
    form.entries().forEach((name, field) -> fields.put(name, values(field)));
    if (fields.isEmpty()) {
      throw form.refused("has no field; write them like {text: \"{{message}}\"}");
    }
    return new Body(FORM, new Shape.Fields(fields));
  }

  private static Shape values(ConfigNode field) {
    List<ConfigNode> values = field.isList() ? field.items() : List.of(field);
    return new Shape.Items(
        values.stream().map(it -> Shape.text(it, WebhookChannel.VALUES)).toList());
  }

  String render(Map<String, Object> values) {
    JsonNode filled = shape.fill(values);
    if (contentType.equals(JSON)) {
      return Json.write(filled);
    }
    List<String> pairs = new ArrayList<>();
    filled.forEachEntry(
        (name, all) -> all.forEach(it -> pairs.add(encoded(name) + "=" + encoded(it.asText()))));
    return String.join("&", pairs);
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }

  boolean uses(String value) {
    return shape.uses(value);
  }
}

package org.fallgate.gateway.channel.webhook;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.ConfigNode;
import org.fallgate.gateway.config.Secret;

/** A part of a body, as the config lays it out. */
sealed interface Shape {
  int MAX_DEPTH = 16;

  JsonNode fill(Map<String, Object> values);

  default boolean uses(String value) {
    return false;
  }

  /** Any JSON: a number, true, false or null in no quotes keeps its type. */
  static Shape json(ConfigNode setting, Collection<String> known, int depth) {
    if (depth > MAX_DEPTH) {
      throw setting.refused("is nested too deeply; use at most " + MAX_DEPTH + " levels");
    }
    if (setting.isList()) {
      return new Items(setting.items().stream().map(it -> json(it, known, depth + 1)).toList());
    }
    if (setting.isSection() && !namesSecret(setting)) {
      Map<String, Shape> fields = new LinkedHashMap<>();
      setting.entries().forEach((name, it) -> fields.put(name, json(it, known, depth + 1)));
      return new Fields(fields);
    }
    boolean literal =
        setting.isPlain()
            && setting.verbatim().matches("true|false|null|-?(0|[1-9]\\d*)(\\.\\d+)?");
    return literal
        ? new Literal(Json.read(setting.verbatim(), JsonNode.class))
        : text(setting, known);
  }

  static Shape text(ConfigNode setting, Collection<String> known) {
    if (namesSecret(setting)) {
      return new Hidden(setting.secret());
    }
    if (setting.isPlain() && setting.verbatim().isEmpty()) {
      throw setting.refusedAsEaten();
    }
    return new Text(new TextTemplate(setting, known));
  }

  private static boolean namesSecret(ConfigNode setting) {
    return setting.isSection()
        && List.of(Set.of("env"), Set.of("file")).contains(setting.entries().keySet());
  }

  record Fields(Map<String, Shape> fields) implements Shape {
    @Override
    public JsonNode fill(Map<String, Object> values) {
      ObjectNode filled = Json.object();
      fields.forEach((name, shape) -> filled.set(name, shape.fill(values)));
      return filled;
    }

    @Override
    public boolean uses(String value) {
      return fields.values().stream().anyMatch(shape -> shape.uses(value));
    }
  }

  record Items(List<Shape> items) implements Shape {
    @Override
    public JsonNode fill(Map<String, Object> values) {
      return Json.array().addAll(items.stream().map(shape -> shape.fill(values)).toList());
    }

    @Override
    public boolean uses(String value) {
      return items.stream().anyMatch(shape -> shape.uses(value));
    }
  }

  record Text(TextTemplate template) implements Shape {
    @Override
    public JsonNode fill(Map<String, Object> values) {
      return TextNode.valueOf(template.render(values));
    }

    @Override
    public boolean uses(String value) {
      return template.uses(value);
    }
  }

  record Hidden(Secret secret) implements Shape {
    @Override
    public JsonNode fill(Map<String, Object> values) {
      return TextNode.valueOf(secret.reveal());
    }
  }

  record Literal(JsonNode json) implements Shape {
    @Override
    public JsonNode fill(Map<String, Object> values) {
      return json;
    }
  }
}

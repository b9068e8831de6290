package org.fallgate.gateway.channel.webhook;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.ConfigNode;
import org.fallgate.gateway.config.WebhookOptions;
import org.jspecify.annotations.Nullable;

/** Reads a webhook's {@code json} or {@code form}. */
public final class Bodies {
  private Bodies() {}

  /** Null if the channel has neither. Its templates may name only the {@code known} values. */
  public static WebhookOptions.@Nullable Body read(ConfigNode channel, Collection<String> known) {
    ConfigNode json = channel.get("json");
    ConfigNode form = channel.get("form");
    if (json.written() && form.written()) {
      throw form.refused("a request has one body; remove this or 'json'");
    }
    if (json.written()) {
      if (!json.isSection() && !json.isList()) {
        throw json.refused("expected keys and values; write them like {text: \"{{message}}\"}");
      }
      return new JsonBody(Shape.json(json, known, 0));
    }
    return form.written() ? form(form, known) : null;
  }

  private static FormBody form(ConfigNode form, Collection<String> known) {
    Map<String, Shape> fields = new LinkedHashMap<>();
    form.entries()
        .forEach(
            (name, field) -> {
              List<ConfigNode> values = field.isList() ? field.items() : List.of(field);
              fields.put(
                  name, new Shape.Items(values.stream().map(it -> Shape.text(it, known)).toList()));
            });
    if (fields.isEmpty()) {
      throw form.refused("has no field; write them like {text: \"{{message}}\"}");
    }
    return new FormBody(new Shape.Fields(fields));
  }

  private record JsonBody(Shape shape) implements WebhookOptions.Body {
    @Override
    public String contentType() {
      return "application/json";
    }

    @Override
    public String render(Map<String, Object> values) {
      return Json.write(shape.fill(values));
    }

    @Override
    public boolean uses(String value) {
      return shape.uses(value);
    }
  }

  /** Each field is a list, and is sent once for each of its values. */
  private record FormBody(Shape.Fields shape) implements WebhookOptions.Body {
    @Override
    public String contentType() {
      return "application/x-www-form-urlencoded";
    }

    @Override
    public String render(Map<String, Object> values) {
      List<String> pairs = new ArrayList<>();
      for (var field : shape.fill(values).properties()) {
        field
            .getValue()
            .forEach(value -> pairs.add(encoded(field.getKey()) + "=" + encoded(value.asText())));
      }
      return String.join("&", pairs);
    }

    private static String encoded(String text) {
      return URLEncoder.encode(text, StandardCharsets.UTF_8);
    }

    @Override
    public boolean uses(String value) {
      return shape.uses(value);
    }
  }
}

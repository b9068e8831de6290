package org.fallgate.gateway.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * What an acknowledge link opens: the incident's present state, and the next step. Links get passed
 * on, so it names people and places only while the incident is unresolved, and never shows notes.
 */
final class LinkPage {
  private static final String POLICY =
      "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none';"
          + " frame-ancestors 'none'";
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm 'on' d MMM", Locale.ENGLISH);

  private final Template template;

  LinkPage() {
    try (InputStream in = LinkPage.class.getResourceAsStream("link.html")) {
      String html = new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
      template = Mustache.compiler().defaultValue("").emptyStringIsFalse(true).compile(html);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void show(RoutingContext context, JsonNode incident, ZoneId zone) {
    UnaryOperator<String> time =
        field -> TIME.format(Instant.parse(incident.path(field).asText()).atZone(zone));
    String state = incident.path("state").asText();
    boolean arrived = incident.has("arrived_at");
    Map<String, Object> fields = new HashMap<>();
    if (state.equals("resolved")) {
      // The hub calls again for a closed fall that nobody has come to.
      boolean watched =
          incident.path("down").asBoolean()
              && !arrived
              && !incident.path("verdict").asText().equals("false");
      fields.putAll(say("ok", "This has been closed", watched ? "" : "Nothing more is needed."));
      fields.put("watched", watched);
      fields.put("here", watched && forArrival(context));
    } else {
      boolean open = state.equals("open");
      fields.putAll(open ? unanswered(incident) : answered(incident, time));
      fields.put("name", incident.path("resident_name").asText());
      fields.put("location", incident.path("location").asText());
      fields.put("since", time.apply("time"));
      fields.put("coming", open && !forArrival(context));
      fields.put("here", !arrived);
    }
    send(context, fields);
  }

  private static Map<String, String> unanswered(JsonNode incident) {
    String headline = incident.has("help_at") ? "Has called for help" : "Has fallen";
    if (incident.path("reopened_for").asText().equals("not_arrived")) {
      headline = "Nobody has arrived";
    } else if (stillDown(incident)) {
      headline = "Still down";
    }
    return say("alarm", headline, "Nobody is on the way.");
  }

  private static Map<String, String> answered(JsonNode incident, UnaryOperator<String> time) {
    if (incident.has("arrived_at")) {
      String who = incident.path("arrived_carer").asText("Someone");
      return say("ok", "Someone is there", who + " arrived at " + time.apply("arrived_at") + ".");
    }
    String text =
        incident.path("acknowledged_carer").asText("Someone")
            + " is on the way. "
            + (stillDown(incident) ? "They have not got up. " : "")
            + (incident.has("arrival_due")
                ? "People are called again unless someone is there by " + time.apply("arrival_due")
                : "Nobody else will be called");
    return say("warn", "Help is coming", text + ".");
  }

  private static boolean stillDown(JsonNode incident) {
    return incident.path("urgency").asText().equals("critical");
  }

  void showTest(RoutingContext context) { send(context, new HashMap<>(say("ok", "This was only a test", "The link works from here."))); }

/** A browser is given a page, and a program the usual error. */
  void refuse(RoutingContext context, HttpError error) {
    if (!String.valueOf(context.request().getHeader("Accept")).contains("text/html")) {
      throw error;
    }
    context.response().setStatusCode(error.status());
    String advice = "It may be old or cut short. If someone may need help, check on them now.";
    send(context, new HashMap<>(say("warn", "This link does not work", advice)));
  }

  private static Map<String, String> say(String tone, String headline, String text) {
    return Map.of("tone", tone, "headline", headline, "text", text);
  }

  private static boolean forArrival(RoutingContext context) {
    return context.normalizedPath().matches(".*/arrived/?");
  }

  /** Addresses are relative, so that they work behind a proxy. */
  private void send(RoutingContext context, Map<String, Object> fields) {
    int depth = context.normalizedPath().split("/", -1).length - 2;
    fields.put("root", "../".repeat(depth));
    fields.put("link", "ack/" + context.pathParam("id") + "/" + context.pathParam("key"));
    context.response().putHeader("Content-Security-Policy", POLICY);
    HttpExchanges.text(context, "text/html; charset=utf-8", template.execute(fields));
  }
}

package org.fallgate.release;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.fallgate.gateway.Hub;

/** One operation of a hub's OpenAPI description, with one role that may use it. */
record Route(String method, String path, String role) {
  private static final Map<String, String> TOKENS =
      Map.of(
          "admin", Hub.ADMIN, "carer", "carer-token-for-tests", "sensor", "sensor-token-for-tests");

  /** The config that {@link #brokenOn} expects of a hub. */
  static final String CONFIG =
      """
      http: {port: 0, admin_token: %s, carer_tokens: [%s]}
      residents: [{id: room-1, sensor: {type: network, token: %s}}]
      """
          .formatted(TOKENS.get("admin"), TOKENS.get("carer"), TOKENS.get("sensor"));

  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static List<Route> describedBy(JsonNode api) {
    List<Route> routes = new ArrayList<>();
    for (Map.Entry<String, JsonNode> path : api.path("paths").properties()) {
      for (Map.Entry<String, JsonNode> operation : path.getValue().properties()) {
        if (!operation.getKey().equals("parameters")) {
          String method = operation.getKey().toUpperCase(Locale.ROOT);
          for (String role : operation.getValue().path("x-role").asText().split(",")) {
            routes.add(new Route(method, path.getKey(), role));
          }
        }
      }
    }
    return routes;
  }

  /** Asks the hub itself. That it knows no such incident or file still shows the route is there. */
  Optional<String> brokenOn(Hub hub) throws IOException, InterruptedException {
    HttpRequest request =
        new Hub(hub.port(), TOKENS.getOrDefault(role, ""))
            .request(path.replaceAll("\\{\\w+}", "room-1"))
            .method(method, HttpRequest.BodyPublishers.noBody())
            .build();
    // As a stream, since the answer of /events never ends.
    HttpResponse<InputStream> answer =
        CLIENT.send(request, HttpResponse.BodyHandlers.ofInputStream());
    try (InputStream body = answer.body()) {
      int status = answer.statusCode();
      String error = status == 404 ? new String(body.readAllBytes(), StandardCharsets.UTF_8) : "";
      if (status == 405 || error.equals(hub.get("/no/such/route").body())) {
        return Optional.of("route %s %s is gone".formatted(method, path));
      }
      // A made-up acknowledge link is rightly refused.
      return (status == 401 || status == 403) && !role.equals("link")
          ? Optional.of("route %s %s now refuses the role %s".formatted(method, path, role))
          : Optional.empty();
    }
  }
}

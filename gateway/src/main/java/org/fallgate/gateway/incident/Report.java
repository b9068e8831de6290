package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.apiguardian.api.API;
import org.fallgate.gateway.delivery.AlertJson;
import org.jspecify.annotations.Nullable;

/**
 * What a carer says of an incident when they close it.
 *
 * @param outcome one of {@link #OUTCOMES}
 */
@API(status = API.Status.INTERNAL)
public record Report(@Nullable String outcome, @Nullable String note) {
  public static final Report NONE = new Report(null, null);
  public static final List<String> OUTCOMES = List.of("unhurt", "hurt", "ambulance");

  static Report read(JsonNode json) {
    return new Report(json.path("outcome").textValue(), json.path("note").textValue());
  }

  ObjectNode write(ObjectNode json) {
    AlertJson.put(json, "outcome", outcome);
    AlertJson.put(json, "note", note);
    return json;
  }

  /** What the later report leaves out stays as it was. An empty note takes the note away. */
  Report amendedBy(Report later) {
    String kept = later.note == null ? note : later.note;
    return new Report(
        later.outcome == null ? outcome : later.outcome, "".equals(kept) ? null : kept);
  }
}

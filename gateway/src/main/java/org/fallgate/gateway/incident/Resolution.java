package org.fallgate.gateway.incident;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a carer says of an incident when they close it.
 *
 * @param outcome one of {@link #OUTCOMES}
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record Resolution(@Nullable String outcome, @Nullable String note) {
  public static final Resolution NONE = new Resolution(null, null);
  public static final List<String> OUTCOMES = List.of("unhurt", "hurt", "ambulance");

  /** What the later one leaves out stays as it was. An empty note takes the note away. */
  public Resolution amendedBy(Resolution later) {
    String kept = later.note == null ? note : later.note;
    return new Resolution(
        later.outcome == null ? outcome : later.outcome, "".equals(kept) ? null : kept);
  }
}

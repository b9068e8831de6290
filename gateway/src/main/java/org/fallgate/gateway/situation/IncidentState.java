package org.fallgate.gateway.situation;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** How far people have got with an incident. */
public enum IncidentState {
  OPEN,
  ACKNOWLEDGED,
  RESOLVED;

  /** As the API, the database and the message that tells of it spell it. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static Optional<IncidentState> named(String word) {
    return Arrays.stream(values()).filter(state -> state.word().equals(word)).findFirst();
  }
}

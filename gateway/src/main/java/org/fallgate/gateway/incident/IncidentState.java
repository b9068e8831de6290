package org.fallgate.gateway.incident;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** How far people have got with an incident; {@link Incident#apply} holds the transitions. */
enum IncidentState {
  OPEN,
  ACKNOWLEDGED,
  RESOLVED;

  /** As the API, the database and the message that tells of it spell it. */
  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  static Optional<IncidentState> named(String word) {
    return Arrays.stream(values()).filter(state -> state.word().equals(word)).findFirst();
  }
}

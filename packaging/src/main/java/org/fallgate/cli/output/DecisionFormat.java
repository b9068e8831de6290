package org.fallgate.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.jspecify.annotations.Nullable;

/** A replayed decision as a line for people, or for programs. */
final class DecisionFormat {
  private DecisionFormat() {}

  record Entry(
      String recording,
      String type,
      double t,
      @Nullable String time,
      String rule,
      @Nullable String model,
      @Nullable Double confidence,
      @Nullable Double impactT,
      @Nullable Long leadTimeMs,
      @Nullable Boolean unconfirmed,
      @Nullable Boolean degraded,
      @Nullable String detail) {}

  static String json(String recording, Decision decision, @Nullable String time) {
    Double confidence = decision.confidence();
    return JsonLines.line(
        new Entry(
            recording,
            decision.type(),
            // Rounded up, so that a recording cut off at this time still holds the deciding sample.
            Math.ceil(decision.t() * 1e6 - 1e-3) / 1e6 + 0.0,
            time,
            decision.rule(),
            decision.model(),
            confidence == null ? null : Math.round(confidence * 1000) / 1000.0,
            decision.impactT(),
            leadMs(decision),
            decision.unconfirmed() ? true : null,
            decision.degraded() ? true : null,
            decision.detail()));
  }

  static String text(Decision decision) {
    List<String> notes = new ArrayList<>(List.of("rule " + decision.rule()));
    if (decision.model() != null && decision.confidence() != null) {
      notes.add(format("model %s %.2f", decision.model(), decision.confidence()));
    }
    if (decision.impactT() != null) {
      notes.add(format("impact at %.2f s", decision.impactT()));
    }
    if (leadMs(decision) != null) {
      notes.add("warned " + leadMs(decision) + " ms before it");
    }
    if (decision.unconfirmed()) {
      notes.add("unconfirmed");
    }
    if (decision.degraded()) {
      notes.add("degraded");
    }
    if (decision.detail() != null) {
      notes.add(decision.detail());
    }
    return format("%9.2f s  %-12s %s", decision.t(), decision.type(), String.join(", ", notes));
  }

  private static @Nullable Long leadMs(Decision decision) {
    Double impactT = decision.impactT();
    Double warningT = decision.warningT();
    return decision.type().equals(AlertTypes.FALL) && impactT != null && warningT != null
        ? Long.valueOf(Math.round((impactT - warningT) * 1000))
        : null;
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}

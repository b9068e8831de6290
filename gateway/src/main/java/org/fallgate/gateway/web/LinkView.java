package org.fallgate.gateway.web;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fallgate.gateway.situation.CareState;
import org.fallgate.gateway.situation.ResidentFacts;
import org.fallgate.gateway.situation.Situation;
import org.fallgate.gateway.situation.Stage;
import org.fallgate.gateway.situation.Tone;
import org.fallgate.gateway.situation.UnresolvedIncident;

/**
 * What an acknowledge link shows. Links get passed on, so it names people and places only while an
 * incident is unresolved, never shows notes, and says nothing of the sensor's health unless that is
 * what it was sent about.
 */
record LinkView(Tone tone, String name, String headline, List<String> lines, List<Button> buttons) {

  /** {@code action} follows the link. It and the label are the hub's own text, and not escaped. */
  record Button(String kind, String label, String action) {}

  private static final String CLOSE_IT =
      "This must be closed on the hub's page, with how it ended.";
  private static final String CHECK = "If someone may need help, check on them now.";

  static final LinkView TEST = plain(Tone.OK, "This was only a test", "The link works from here.");
  static final LinkView BROKEN =
      plain(Tone.WARN, "This link does not work", "It may be old or cut short. " + CHECK);
  static final LinkView TOO_OLD =
      plain(Tone.UNKNOWN, "This link is old", "It does not show how anyone is now. " + CHECK);

  static final LinkView ANSWERED =
      plain(
          Tone.UNKNOWN,
          "This needs no answer now",
          "They are out or resting, their sensor is back, or a newer message has been sent.");

  private static LinkView plain(Tone tone, String headline, String text) {
    return new LinkView(tone, "", headline, List.of(text), List.of());
  }

  static LinkView of(ResidentFacts facts, String location) {
    Situation situation = Situation.of(facts);
    CareState care = facts.care();
    if (situation.tone().compareTo(Tone.ATTENDED) > 0) {
      if (care.incident() != null) {
        return plain(Tone.UNKNOWN, "Someone came", CLOSE_IT);
      }
      return facts.onFloor()
          ? plain(Tone.UNKNOWN, "This has been closed", "The sensor has not seen them get up.")
          : plain(Tone.OK, "This has been closed", "Nothing more is needed.");
    }
    Optional<UnresolvedIncident> first = care.unresolved().stream().findFirst();
    List<String> lines = new ArrayList<>();
    first.filter(it -> !location.isEmpty()).ifPresent(it -> lines.add(location));
    first.ifPresent(it -> lines.add("It began at " + facts.clock(it.time()) + "."));
    lines.add(situation.advice());
    if (situation.stage() == Stage.ATTENDED) {
      lines.add(CLOSE_IT);
    }
    // The buttons answer only the opening that this page shows.
    String shown = "?shown=" + URLEncoder.encode(care.opening(), StandardCharsets.UTF_8);
    List<Button> buttons = new ArrayList<>();
    if (care.awaitsAnswer()) {
      buttons.add(new Button("coming", "I'm coming", shown));
    }
    if (care.awaitsSomeone()) {
      buttons.add(new Button("here", "I'm here", "/arrived" + shown));
    }
    return new LinkView(
        situation.tone(),
        first.map(UnresolvedIncident::residentName).orElse(""),
        situation.headline(),
        lines,
        buttons);
  }

  static LinkView ofUnwatched(ResidentFacts facts) {
    Situation situation = Situation.of(facts);
    CareState.Unwatched spell = facts.care().unwatched();
    Button out = new Button("here", "They are out", "/out");
    return new LinkView(
        situation.tone(),
        facts.name(),
        situation.headline(),
        List.of(situation.advice()),
        spell != null && spell.calling()
            ? List.of(new Button("coming", "I'll check", ""), out)
            : List.of(out));
  }
}

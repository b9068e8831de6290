package org.fallgate.gateway.situation;

import java.time.Instant;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.fallgate.gateway.incident.Floor;
import org.fallgate.gateway.incident.IncidentState;
import org.fallgate.gateway.incident.ReopenCause;

/**
 * How one resident is, from all their incidents, their sensor, their pause and the channels.
 *
 * @param rank lower is more urgent
 * @param alarm it takes over the carers' screens
 * @param news changes whenever there is something new to tell
 */
public record Situation(
    Stage stage, Tone tone, String headline, String advice, int rank, boolean alarm, String news) {

  private static final String UNSEEN = "A fall would not be noticed. ";

  public static Situation of(ResidentFacts facts) {
    return firstFrom(Stage.NOT_ARRIVED, facts);
  }

  /** What it would be if none of the stages before {@code first} fitted. */
  static Situation firstFrom(Stage first, ResidentFacts facts) {
    return EnumSet.range(first, Stage.ALL_RIGHT).stream()
        .flatMap(stage -> advice(stage, facts).map(text -> in(stage, text, facts)).stream())
        .findFirst()
        .orElseThrow();
  }

  private static Situation in(Stage stage, String advice, ResidentFacts facts) {
    CareState care = facts.care();
    String headline = stage.headline;
    if (stage == Stage.PAUSED && care.pause() != null) {
      headline += ": " + care.pause().reason();
    } else if (stage == Stage.INPUT_PROBLEM && facts.brokenInput() != null) {
      headline = "Check the input “" + facts.brokenInput().name() + "”";
    }
    String news =
        care.unresolved().stream()
            .filter(it -> it.state() == IncidentState.OPEN || it.longLieSinceAnswer())
            .map(UnresolvedIncident::news)
            .collect(Collectors.joining());
    return new Situation(
        stage, stage.tone, headline, advice.strip(), stage.ordinal(), care.awaitsAnswer(), news);
  }

  /** Empty unless the stage fits. */
  private static Optional<String> advice(Stage stage, ResidentFacts facts) {
    return stage.tone.compareTo(Tone.ATTENDED) <= 0
        ? afterIncident(stage, facts)
        : withNoIncident(stage, facts);
  }

  private static Optional<String> afterIncident(Stage stage, ResidentFacts facts) {
    CareState care = facts.care();
    String down = facts.onFloor() ? "Has not got up. " : "";
    return switch (stage) {
      case NOT_ARRIVED ->
          care.newest(it -> it.unanswered() && it.reopenedFor() == ReopenCause.NOT_ARRIVED)
              .map(it -> down + "Someone said that they were coming. Go now.");
      case STILL_DOWN ->
          care.newest(it -> it.unanswered() && it.longLie())
              .map(it -> "Has not got up. Go now, or call for help.");
      case HELP ->
          care.newest(it -> it.unanswered() && it.helpAt() != null)
              .map(it -> down + "Go and check now.");
      case FALLEN ->
          care.newest(it -> it.unanswered() && (!it.gotUp() || facts.onFloor()))
              .map(it -> it.cancelledAt() == null ? "" : "Says all is well, but has not got up. ")
              .map(said -> said + "Go and check now.");
      case STILL_DOWN_AFTER_ANSWER ->
          care.newest(UnresolvedIncident::longLieSinceAnswer)
              .map(it -> "Has not got up. " + onTheWay(it, facts));
      case UP_AGAIN -> when(care.unanswered(), "May still be hurt. Go and check.");
      case ASKING -> when(care.askingUntil() != null, "Being asked if all is well.");
      case COMING ->
          care.newest(UnresolvedIncident::someoneIsComing)
              .map(
                  it ->
                      onTheWay(it, facts)
                          + (down.isEmpty() && it.gotUp() ? "Up again, but may be hurt." : down));
      case DOWN_AFTER_CLOSE ->
          when(
              care.floor() == Floor.UNREACHED,
              "The fall was closed, but the sensor has not seen them get up.");
      default ->
          care.newest(it -> care.arrived())
              .map(
                  it ->
                      "%s has been with them since %s. %s"
                          .formatted(
                              it.carerOrSomeone(),
                              facts.clock(Objects.requireNonNull(it.arrivedAt())),
                              down));
    };
  }

  private static String onTheWay(UnresolvedIncident incident, ResidentFacts facts) {
    String since = facts.clock(Objects.requireNonNull(incident.acknowledgedAt()));
    Instant due = incident.arrivalDue();
    return "%s is on the way, since %s%s. "
        .formatted(
            incident.carerOrSomeone(), since, due == null ? "" : "; due by " + facts.clock(due));
  }

  private static Optional<String> withNoIncident(Stage stage, ResidentFacts facts) {
    CareState.Pause pause = facts.care().pause();
    return switch (stage) {
      case NOT_DETECTING -> when(!facts.detecting(), "The hub has a fault, and may miss a fall.");
      case UNREACHABLE ->
          when(facts.care().unreachable(), "No channel works, so a fall would show only here.");
      case INPUT_PROBLEM ->
          Optional.ofNullable(facts.brokenInput())
              .map(it -> it.topic() + ": " + it.problem() + ".");
      case PAUSED ->
          Optional.ofNullable(pause)
              .map(
                  it ->
                      "Until " + facts.clock(it.until()) + ". " + (facts.watched() ? "" : UNSEEN));
      case PLANNED_REST ->
          when(
              facts.resting(),
              facts
                      .offHours()
                      .end(facts.now().toLocalDateTime())
                      .map(
                          end ->
                              "Until "
                                  + facts.clock(end.atZone(facts.now().getZone()).toInstant())
                                  + ". ")
                      .orElse("")
                  + "No sensor is worn, as planned.");
      case NOT_CLOSED ->
          when(
              facts.care().incident() != null,
              "Someone came for an earlier fall or call, which must be closed.");
      case NOT_UP ->
          when(facts.onFloor(), "Someone came, but the sensor has not seen them get up.");
      case ALL_RIGHT -> Optional.of("");
      // A pause or a planned rest explains whatever the sensor does.
      default ->
          pause == null && !facts.resting()
              ? ofSensor(stage, facts).map(text -> text + unwatched(facts))
              : Optional.empty();
    };
  }

  private static String unwatched(ResidentFacts facts) {
    CareState.Unwatched spell = facts.care().unwatched();
    if (spell == null || spell.alert() == null || facts.watched()) {
      return "";
    }
    String answer =
        spell.heldUntil() == null
            ? "Nobody has answered."
            : Objects.requireNonNullElse(spell.carer(), "Someone") + " will check.";
    return " Unwatched since " + facts.clock(spell.since()) + ". " + answer;
  }

  /** Data that detection cannot use looks like no data, and its fault says why. */
  private static Optional<String> ofSensor(Stage stage, ResidentFacts facts) {
    WearerStatus wearer = facts.wearer();
    if (wearer == null) {
      return Optional.of(UNSEEN + "They are no longer in the hub's config.");
    }
    String faults = String.join(" ", wearer.faults());
    return switch (stage) {
      case NO_DATA ->
          when(
              wearer.secondsSinceData() == null,
              UNSEEN + (faults.isEmpty() ? "Switch the sensor on." : faults));
      case NO_SIGNAL ->
          when(
              !facts.reporting(),
              UNSEEN + ("Check that the sensor is on and in range. " + faults).strip());
      case NOT_WORN -> when(Boolean.FALSE.equals(facts.worn()), UNSEEN + "Ask them to put it on.");
      case SENSOR_FAULT -> when(!faults.isEmpty() || !wearer.usable(), faults);
      case POOR_SIGNAL ->
          when(
              wearer.poorSignal(),
              "Much of the sensor's data is lost, so a fall could be missed. Check its range.");
      default ->
          when(
              facts.batteryLow(),
              facts.sensors().several() ? "Swap the sensor, and charge it." : "Charge the sensor.");
    };
  }

  private static Optional<String> when(boolean fits, String advice) {
    return fits ? Optional.of(advice) : Optional.empty();
  }
}

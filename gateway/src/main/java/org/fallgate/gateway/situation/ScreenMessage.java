package org.fallgate.gateway.situation;

import java.util.Objects;
import java.util.Optional;

/** A resident's {@link Situation} in words for the resident. */
public record ScreenMessage(Kind kind, String headline, String text, boolean mayCancel) {
  public enum Kind {
    CALM,
    REMINDER,
    ASKING,
    CALLING,
    UNREACHABLE,
    COMING
  }

  public static ScreenMessage of(ResidentFacts facts) {
    CareState care = facts.care();
    // The question comes first, since its answer cannot wait for an earlier fall's.
    Stage stage = care.askingUntil() == null ? Situation.of(facts).stage() : Stage.ASKING;
    String carer = Objects.requireNonNullElse(care.carer(), "Someone");
    return switch (stage) {
      case ASKING ->
          new ScreenMessage(
              Kind.ASKING, "Are you all right?", "If you are, press “I’m\u00a0OK”.", true);
      case NOT_ARRIVED, STILL_DOWN, HELP, FALLEN, UP_AGAIN -> calling(care);
      case STILL_DOWN_AFTER_ANSWER, COMING ->
          new ScreenMessage(Kind.COMING, carer + " is coming", "Stay where you are.", false);
      case ATTENDED -> new ScreenMessage(Kind.COMING, carer + " is with you", "", false);
      default ->
          reminder(facts)
              .map(words -> new ScreenMessage(Kind.REMINDER, words, howToCall(care), false))
              .orElse(new ScreenMessage(Kind.CALM, facts.name(), howToCall(care), false));
    };
  }

  private static String howToCall(CareState care) {
    return care.unreachable()
        ? "Nobody can be reached from here. If you need someone, use the telephone."
        : "Press the red button if you need someone.";
  }

  /** What the resident can do about their sensors, before anyone else is asked. */
  public static Optional<String> reminder(ResidentFacts facts) {
    if (facts.care().pause() != null || facts.resting()) {
      return Optional.empty();
    } else if (!facts.watched()) {
      boolean ask = facts.care().unwatched() != null || Boolean.FALSE.equals(facts.worn());
      return ask ? Optional.of("Please put your sensor on") : Optional.empty();
    }
    String swap =
        facts.sensors().several()
            ? "Time to swap your sensor"
            : "Time to swap or charge your sensor";
    return facts.batteryLow() ? Optional.of(swap) : Optional.empty();
  }

  private static ScreenMessage calling(CareState care) {
    boolean mayCancel = !care.cancelled();
    if (care.unreachable()) {
      return new ScreenMessage(
          Kind.UNREACHABLE, "Nobody can be reached", "Use the telephone.", mayCancel);
    }
    String text =
        mayCancel ? "Nobody has answered yet." : "They know that you are OK, but will check.";
    return new ScreenMessage(Kind.CALLING, "Calling for help", text, mayCancel);
  }
}

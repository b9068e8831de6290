package org.fallgate.gateway.incident;

import java.util.Objects;
import java.util.Optional;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.config.Config;
import org.jspecify.annotations.Nullable;

/**
 * What a carer says when they close an incident, or add to one that is closed.
 *
 * @param amend true if they know that it is closed, false if they believe that it is not, and null
 *     if they did not say
 */
public record Closing(Report report, boolean falseAlarm, @Nullable Boolean amend) {

  /** Someone else was first. The message says who, and what they recorded. */
  public static final class ClosedAlreadyException extends BadInputException {
    private static final long serialVersionUID = 1L;

    ClosedAlreadyException(String message) {
      super(message);
    }
  }

  /**
   * Throws if this, said of a closed incident, would overrule someone that the carer has not seen.
   */
  void refuseIfStale(Incident closed, Actor actor, Config config) {
    Report recorded = closed.status().report();
    Report amended = recorded.amendedBy(report);
    boolean judges = falseAlarm && !closed.markedFalse();
    boolean own = lastToReport(closed).filter(actor::equals).isPresent();
    boolean stale =
        amend == null
            ? !own && !amended.amendedBy(recorded).equals(amended)
            : !amend && (!own || judges || !amended.equals(recorded));
    if (stale) {
      throw new ClosedAlreadyException(
          whoClosed(closed, config)
              + (recorded.outcome() == null
                  ? ""
                  : ", with the outcome '" + recorded.outcome() + "'")
              + (amend == null ? "; send \"amend\": true to change what they recorded" : ""));
    }
  }

  private static Optional<Actor> lastToReport(Incident incident) {
    Actor last = null;
    for (IncidentEvent event : incident.timeline()) {
      if (event instanceof IncidentEvent.Noted it) {
        last = it.actor();
      } else if (event instanceof IncidentEvent.Answered it) {
        last = it.actor();
      }
    }
    return Optional.ofNullable(last);
  }

  private static String whoClosed(Incident closed, Config config) {
    return closed
        .status()
        .stamp(IncidentStatus.Milestone.RESOLVED)
        .map(
            it ->
                "%s closed it at %s"
                    .formatted(
                        Objects.requireNonNullElse(it.carer(), "Someone"),
                        MessageWording.when(it.time(), config)))
        .orElse("It is closed already");
  }
}

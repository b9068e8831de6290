package org.fallgate.gateway.delivery;

import java.time.Instant;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * How far one resident's care has got, for a speaker, a light or the resident's own screen.
 *
 * @param incident the newest unresolved fall or call for help
 * @param opening changes whenever an incident opens, or opens again; null with no incident
 * @param fall the newest unresolved fall, also while the resident is being asked
 * @param help the resident has called for help, and that is unresolved
 * @param askingUntil the end of the cancel window, while "Are you all right?" awaits an answer
  * @param calling people are being called, and nobody has answered
 * @param unreachable no channel can take a call now, whether or not one is needed
 * @param comingSince when someone said "I'm coming", until they arrive or are overdue
 * @param carer the name of whoever is coming or has arrived, if it is known
 * @param arrived someone is with the resident
 * @param onFloor they have fallen and not got up, even if the fall was closed
 * @param pause null unless health alerts are paused
 */
@API(status = API.Status.INTERNAL)
public record CareState(
    @Nullable String incident,
    @Nullable String opening,
    @Nullable String fall,
    boolean help,
    @Nullable Instant askingUntil,
    boolean calling, boolean unreachable,
    @Nullable Instant comingSince,
    @Nullable String carer,
    boolean arrived,
    boolean onFloor,
    @Nullable Pause pause) {

  public static final CareState ALL_WELL =
      new CareState(null, null, null, false, null, false, false, null, null, false, false, null);

  /**
   * @param carer the name of whoever paused, if it is known
   */
  public record Pause(String reason, Instant until, String by, @Nullable String carer) {}
}

package org.fallgate.gateway.care;

import java.util.List;
import java.util.Map;
import org.fallgate.gateway.notification.ChannelHealth;
import org.fallgate.gateway.situation.CareState;
import org.jspecify.annotations.Nullable;

/**
 * How things stood after the incident thread's last piece of work.
 *
 * @param care by resident, also one who has left the config; it leaves out those with all well
 * @param stepsToday by resident, up to half a minute old
 */
public record CareOverview(
    Map<String, CareState> care,
    List<ChannelHealth> channels,
    @Nullable String storageProblem,
    Map<String, Long> stepsToday) {

  public CareState careOf(String resident) {
    return care.getOrDefault(resident, CareState.ALL_WELL);
  }
}

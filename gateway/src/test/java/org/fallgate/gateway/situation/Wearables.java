package org.fallgate.gateway.situation;

import java.util.List;
import java.util.Map;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.live.ResidentSensors;
import org.fallgate.gateway.detection.live.WearerStatus;

/** A sensor's status, by a word for what is wrong with it. */
public final class Wearables {
  public static final List<String> CONDITIONS =
      List.of("fine", "new", "quiet", "lost", "unworn", "faulty", "lossy");

  private Wearables() {}

  /** It also knows "down", "flat", and "spare" for one that has not watched lately. */
  public static WearerStatus that(List<String> is) {
    double quietSeconds = is.contains("quiet") ? 6 : 0.2;
    return new WearerStatus(
        Map.of(
            "signal",
            is.contains("lost") ? "lost" : "ok",
            "worn",
            is.contains("unworn") ? "no" : "yes",
            "fall",
            is.contains("down") ? "down" : "none"),
        "HTTP",
        is.contains("new") ? null : quietSeconds,
        80,
        is.contains("flat"),
        null,
        is.contains("faulty") ? List.of("It is stuck.") : List.of(),
        !is.contains("faulty"),
        1000,
        0,
        0,
        100,
        is.contains("batching") ? 0.1 : 10,
        is.contains("lossy") ? 0.5 : 0,
        "r1",
        null,
        is.contains("spare") ? 0 : 1);
  }

  public static ResidentSensors only(List<String> is) {
    return new ResidentSensors(Map.of(SensorId.MAIN, that(is)));
  }
}

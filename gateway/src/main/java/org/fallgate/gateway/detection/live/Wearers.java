package org.fallgate.gateway.detection.live;

import java.time.Duration;
import java.util.List;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Mobility;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.rules.event.Day;

/** What care needs from detection. Any thread may call; nothing blocks. */
public interface Wearers {
  /** The recent samples between two times on the sensor's clock. */
  List<Sample> motion(SensorId sensor, double fromT, double toT);

  ResidentSensors sensors(String resident);

  /** How long the rules let this resident stay down before they raise a long lie. */
  Duration longLie(String resident);

  /** The sensor's clock, in seconds from the first sample since the start; NaN if it is unknown. */
  double seconds(SensorId sensor);

  /** Tells those of the resident's sensors that have not seen it that they are up again. */
  void gotUp(String resident);

  /** The resident's walks since the last call. */
  Mobility takeWalks(String resident);

  /** Tells the rules of each of the resident's sensors. */
  void day(String resident, Day day);

  void paused(String resident, boolean paused);
}

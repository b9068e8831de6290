package org.fallgate.gateway.detection.live;

import java.time.Duration;
import java.util.List;
import org.fallgate.gateway.signal.Sample;

/** What incidents need from detection. Any thread may call; nothing blocks. */
public interface Wearers {

  /** The recent samples between two times on the wearer's clock. */
  List<Sample> motion(String resident, double fromT, double toT);

  /** Whether a fall would be seen now: the sensor is sending, and is worn. */
  boolean covered(String resident);

  /**
   * Whether the state that a health alert of this type told of has not ended, as far as is known.
   */
  boolean stillSo(String resident, String alertType);

  /** How long the rules let this resident stay down before they raise a long lie. */
  Duration longLie(String resident);

  /** The wearer's clock, in seconds from the first sample since the start; NaN if it is unknown. */
  double seconds(String resident);
}

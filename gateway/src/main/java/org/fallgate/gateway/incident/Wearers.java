package org.fallgate.gateway.incident;

import java.util.List;
import org.fallgate.gateway.sensor.Sample;

/** What incidents need from detection. Any thread may call; nothing blocks. */
public interface Wearers {

  /** The recent samples between two times on the wearer's clock. */
  List<Sample> motion(String resident, double fromT, double toT);

  /** Whether a fall would be seen now: the sensor is sending, and is worn. */
  boolean covered(String resident);

  /**
   * Whether the state that a health alert of this type told of has not ended, as far as is known.
   */
  default boolean stillSo(String resident, String alertType) {
    return !covered(resident);
  }
}

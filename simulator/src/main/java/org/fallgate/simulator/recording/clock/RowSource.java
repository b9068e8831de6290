package org.fallgate.simulator.recording.clock;

import org.jspecify.annotations.Nullable;

/** Rows of {@link SensorTable#WIDTH} numbers, in the units of their file. Owned by one thread. */
public interface RowSource {
  /** A new array each time, with NaN for what a row lacks; null at the end, and ever after. */
  double @Nullable [] next();
}

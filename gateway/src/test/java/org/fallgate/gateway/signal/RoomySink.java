package org.fallgate.gateway.signal;

import org.jspecify.annotations.Nullable;

/** A sink that always has room, and finds nothing wrong with the data. */
public interface RoomySink extends SampleSink {
  @Override
  default boolean hasRoom(int samples) {
    return true;
  }

  @Override
  default @Nullable String problem() {
    return null;
  }

  @Override
  default void deferred() {
    badFrames(1);
  }
}

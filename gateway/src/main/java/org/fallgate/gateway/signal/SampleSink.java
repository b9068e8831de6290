package org.fallgate.gateway.signal;

import org.jspecify.annotations.Nullable;

/** Where a transport hands over what one wearable sends. Any thread may call; nothing blocks. */
public interface SampleSink {

  /** Queues samples for detection. False means that this wearer's queue is full: none was taken. */
  boolean offer(Packet packet);

  /** Whether so many samples would be taken now. For a sender that waits, and so loses none. */
  default boolean hasRoom(int samples) {
    return true;
  }

  /** Why detection cannot use the data that it has lately been given; null when it can. */
  default @Nullable String problem() {
    return null;
  }

  /** Reports the charge left, from 0 to 100. */
  void battery(int percent);

  /** The wearer has pressed the wearable's help button. */
  default void help() {}

  /** Counts frames that could not be decoded. */
  void badFrames(int count);

  /** Counts a message that was turned away for want of room, with the frames that were bad. */
  default void deferred() {}

  /** Says in a few words what the link is doing, such as "connecting", for the status page. */
  void link(String state);
}

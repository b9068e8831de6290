package org.fallgate.gateway.sensor;

/** Where a transport hands over what one wearable sends. Any thread may call; nothing blocks. */
public interface SampleSink {

  /** Queues samples for detection. False means that this wearer's queue is full: none was taken. */
  boolean offer(Packet packet);

  /** Whether so many samples would be taken now. For a sender that waits, and so loses none. */
  default boolean hasRoom(int samples) {
    return true;
  }

  /** Reports the charge left, from 0 to 100. */
  void battery(int percent);

  /** Counts frames that could not be decoded. */
  void badFrames(int count);

  /** Says in a few words what the link is doing, such as "connecting", for the status page. */
  void link(String state);
}

package org.fallgate.simulator.wearable;

/**
 * How a wearable sends. Times are on the motion's clock.
 *
 * @param speed seconds of motion per second
 * @param limitS when to stop; infinite to play the motion to its end
 * @param packetMs how much motion a packet holds at speeds up to 1; faster, packets grow instead of
 *     multiplying
 */
public record Playback(double speed, double limitS, double packetMs, Impairments impairments) {

  /** Two samples at 100 Hz, as a wearable that is set up for early warning sends them. */
  public static final double USUAL_PACKET_MS = 20;

  public static Playback realTime(double limitS) {
    return new Playback(1, limitS, USUAL_PACKET_MS, Impairments.NONE);
  }
}

package org.fallgate.gateway.relay;

/**
 * Relates this machine's steady clock to the hub's, so that neither has to know the time. An order
 * is at least as old as it looks, so a packet never seems fresher to the hub than it is.
 */
final class HubClock {
  /** Two crystals drift apart by less than one part in so many. */
  private static final long DRIFT = 5_000;

  private long toHubNanos;
  private long toldNanos;

  HubClock(long hubNanos, long ownNanos) {
    toHubNanos = hubNanos - ownNanos;
    toldNanos = ownNanos;
  }

  void told(long hubNanos, long ownNanos) {
    toHubNanos = Math.max(hubNanos - ownNanos, toHubNanos - (ownNanos - toldNanos) / DRIFT);
    toldNanos = ownNanos;
  }

  long toHubNanos() {
    return toHubNanos;
  }
}

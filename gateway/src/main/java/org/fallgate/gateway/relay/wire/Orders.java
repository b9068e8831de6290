package org.fallgate.gateway.relay.wire;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * From the hub.
 *
 * @param nanos the hub's steady clock
 * @param received the number of the last entry that this hub has of this run of the relay
 * @param settled entries up to this one need not be kept, even for a hub that is killed
 * @param scan null unless someone wants to know what is in range
 */
public record Orders(
    long nanos, long received, long settled, List<Wearable> wearables, @Nullable Scan scan) {
  public static final String PATH = "/api/v1/relay";
  public static final long REPEAT_MS = 1000;

  /** Either side gives a connection up when the other has said nothing for so long. */
  public static final long SILENCE_MS = 5000;

  /** What the relay is to do about one wearable. */
  public enum Order {
    /** Another radio has it. */
    IGNORE,
    /** Say when it is heard. */
    SEEK,
    /** Connect, and stay so. */
    HOLD,
    /** Let go, since the link is poor. */
    RELEASE
  }

  /** {@code saved} says that its settings are in its flash. */
  public record Wearable(String address, String codec, Order order, boolean saved) {}

  /** Each has a number of its own. */
  public record Scan(long number, int seconds) {}
}

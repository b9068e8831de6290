package org.fallgate.gateway.sensor.ble;

/**
 * Says when this machine may hold a wearable's link, since only one of a home's radios can. Each
 * wearable's supervisor calls it on its own thread; nothing blocks.
 */
public interface LinkPermits {
  /** For a machine that shares its wearables with no other. */
  LinkPermits ALONE = new LinkPermits() {};

  /** Whether to listen for it. */
  default boolean sought(String address) {
    return true;
  }

  /**
   * Asks to connect, again and again while it is heard.
   *
   * @param rssiDbm zero if its link is left from an earlier run
   * @param places how many links this machine's adapters can be counted on for
   */
  default boolean heard(String address, int rssiDbm, int places) {
    return true;
  }

  /** Says that this machine has begun to connect to it, or has let go. */
  default void holding(String address, boolean now) {}

  /** False when it is to be let go. */
  default boolean keeps(String address) {
    return true;
  }

  /** Whether its settings are in its flash already. */
  default boolean saved(String address) {
    return false;
  }
}

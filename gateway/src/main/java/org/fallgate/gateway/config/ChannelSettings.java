package org.fallgate.gateway.config;

import java.util.Optional;

/**
 * Where a channel sends, and what it is to be sent. Each type of channel has a record of its own.
 * Two channels whose settings are equal are the same.
 */
public interface ChannelSettings {
  /**
   * What a service takes in a day.
   *
   * @param server channels with an equal one share the allowance
   */
  record Allowance(Secret server, int noticesPerDay) {
    /** Leaves falls most of the 250 messages a day that ntfy.sh allows. */
    public static final int USUAL_NOTICES_PER_DAY = 100;
  }

  /** Whether it gets a type of message only if its {@code alerts} lists it. */
  default boolean spares(String messageType) {
    return false;
  }

  /** True if it feeds machines, and so is sent all but falls whichever step it is in. */
  default boolean wakesNobody() {
    return false;
  }

  /** True if a call sets an alarm on the resident's zone, which stands until it is restored. */
  default boolean latchesAlarms() {
    return false;
  }

  /** Whether its messages hold acknowledge links, which work only where the hub can be reached. */
  default boolean handsOutLinks() {
    return false;
  }

  /** Present if its service limits the messages that it takes in a day. */
  default Optional<Allowance> allowance() {
    return Optional.empty();
  }
}

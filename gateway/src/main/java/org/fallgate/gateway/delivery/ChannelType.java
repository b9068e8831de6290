package org.fallgate.gateway.delivery;

import java.util.Optional;
import java.util.Set;
import org.fallgate.gateway.config.ChannelSyntax;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.mqtt.BrokerLink;

/**
 * All that the hub knows of one type of channel: its config keys and their checks, how to send, how
 * {@code doctor} probes it, and what it should be spared. A new type is one class that implements
 * this, and a line in {@link ChannelTypes}. Retries and escalation are written once, above it.
 *
 * @param <T> its settings; two channels whose settings are equal are the same
 */
interface ChannelType<T extends Config.Target> extends ChannelSyntax {
  Class<T> settings();

  Channel open(T settings, Transports transports);

  /** What is wrong, with the remedy, as far as can be told without sending a message. */
  Optional<String> probe(T settings, Config config);

  /** The types of message that it gets only if its {@code alerts} lists them. */
  default Set<String> spared() {
    return Set.of();
  }

  /** True if it feeds machines, and so is sent all but falls whichever step it is in. */
  default boolean wakesNobody() {
    return false;
  }

  /** Present if its service limits the messages that it takes in a day. */
  default Optional<ChannelTypes.Allowance> allowance(T settings) {
    return Optional.empty();
  }

  /** The connections that channels share, which are made when one first asks. */
  interface Transports {
    Config config();

    HttpSender http();

    /** Only for a type whose {@link #read} has required a broker. */
    BrokerLink broker();
  }
}

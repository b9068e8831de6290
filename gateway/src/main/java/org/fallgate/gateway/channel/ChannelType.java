package org.fallgate.gateway.channel;

import java.util.List;
import java.util.Optional;
import org.fallgate.gateway.config.ChannelSyntax;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.net.OutboundLoop;
import org.fallgate.gateway.net.mqtt.BrokerLink;

/**
 * All that the hub knows of one type of channel: its config keys and their checks, how to send, how
 * {@code doctor} probes it, and what it should be spared. A new type is one class that implements
 * this, and a line in {@link ChannelTypes}. Retries and escalation are written once, above it.
 *
 * @param <T> its settings; two channels whose settings are equal are the same
 */
public interface ChannelType<T extends Config.Target> extends ChannelSyntax {
  Class<T> settings();

  /** Does nothing of its own accord; see {@link ActiveChannel}. */
  Channel open(T settings, Transports transports);

  /** What is wrong, as far as can be told without alerting anyone. It may take seconds. */
  List<Diagnosis> probe(T settings, Transports transports);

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
  default boolean handsOutLinks(T settings) {
    return false;
  }

  /** Present if its service limits the messages that it takes in a day. */
  default Optional<Allowance> allowance(T settings) {
    return Optional.empty();
  }

  /** The connections that channels share, which are made when one first asks. */
  interface Transports {
    /** The one in force. */
    Config config();

    OutboundLoop outbound();

    HttpSender http();

    /** Only for a type whose {@link #read} has required a broker. */
    BrokerLink broker();
  }
}

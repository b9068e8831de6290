package org.fallgate.gateway.channel;

import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.net.OutboundLoop;
import org.fallgate.gateway.net.mqtt.BrokerLink;

/** The connections that channels share, which are made when one first asks. */
public interface Transports {
  /** The one in force. */
  Config config();

  OutboundLoop outbound();

  HttpSender http();

  /** Only for a type of channel that has required a broker. */
  BrokerLink broker();
}

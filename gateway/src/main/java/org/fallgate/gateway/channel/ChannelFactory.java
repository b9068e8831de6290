package org.fallgate.gateway.channel;

import java.util.List;
import org.fallgate.gateway.config.ChannelSettings;
import org.fallgate.gateway.config.Config;

/** The settings of every type of channel implement this, to open the channel that they describe. */
public interface ChannelFactory extends ChannelSettings {
  static ChannelFactory of(Config.Channel channel) {
    return (ChannelFactory) channel.settings();
  }

  /** Does nothing of its own accord; see {@link ActiveChannel}. */
  Channel open(Transports transports);

  /** What is wrong, as far as can be told without alerting anyone. It may take seconds. */
  List<Diagnosis> probe(Transports transports);
}

package org.fallgate.gateway.config;

import java.util.List;

/** How one type of channel is written in the config. */
public interface ChannelSyntax {

  /** The value of {@code type}, and of its targets' {@link Config.Target#type}. */
  String word();

  /** Its keys, besides those that every channel has. */
  List<String> keys();

  /**
   * Checks one channel, or throws what {@link ConfigNode#refused} gives.
   *
   * @param root the whole file
   */
  Config.Target read(ConfigNode channel, ConfigNode root);
}

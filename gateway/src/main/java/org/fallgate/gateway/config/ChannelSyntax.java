package org.fallgate.gateway.config;

import java.util.List;

/** How one type of channel is written in the config. */
public interface ChannelSyntax {
  /**
   * Every type there is. The types are in the package that delivers, which depends on this one, so
   * the table is found through {@link java.util.ServiceLoader}.
   */
  interface Table {
    List<? extends ChannelSyntax> all();
  }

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

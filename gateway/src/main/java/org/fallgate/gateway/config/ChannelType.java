package org.fallgate.gateway.config;

import java.util.function.Function;

/**
 * How one type of channel is written in the config.
 *
 * @param word the value of {@code type}
 * @param keys those besides the keys that every channel has
 * @param reader checks one channel, or throws what {@link ConfigNode#refused} gives
 */
public record ChannelType(
    String word, Section keys, Function<ConfigNode, ChannelSettings> reader) {}

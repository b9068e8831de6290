package org.fallgate.gateway.channel.sia;

import org.fallgate.gateway.config.Secret;
import org.jspecify.annotations.Nullable;

/**
 * What a centre gives its subscriber. The numbers are in upper-case hex digits.
 *
 * @param receiver the R field
 * @param prefix the L field, also called the line
 * @param key the bytes of an AES key in hex; null for plain messages
 */
record Account(
    String host, int port, String number, String receiver, String prefix, @Nullable Secret key) {}

package org.fallgate.gateway.channel;

import org.fallgate.gateway.config.Secret;

/**
 * What a service takes in a day.
 *
 * @param server channels with an equal one share the allowance
 */
public record Allowance(Secret server, int noticesPerDay) {}

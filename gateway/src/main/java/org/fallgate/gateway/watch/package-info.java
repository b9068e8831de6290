/**
 * Whether each resident is watched by some sensor, and what people are told when they are not.
 * Owned by the incident thread.
 */
package org.fallgate.gateway.watch;

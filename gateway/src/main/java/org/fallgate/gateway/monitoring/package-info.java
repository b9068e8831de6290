/**
 * How the hub shows its own health: metrics, the heartbeat, stall alerts and the retained MQTT
 * state. It belongs to the event loop.
 */
package org.fallgate.gateway.monitoring;

/**
 * Sends messages to people and warnings to actuators. A channel only sends, once, from any thread.
 * The outbox retries, and belongs to the incident thread; the MQTT state belongs to the event loop.
 */
package org.fallgate.gateway.delivery;

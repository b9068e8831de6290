/**
 * Each resident's retained MQTT state, its discovery by Home Assistant, and the buttons there. It
 * belongs to the event loop.
 */
package org.fallgate.gateway.homeassistant;

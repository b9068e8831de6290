/**
 * Buttons and room sensors on the MQTT broker. A help or cancel button goes straight to the
 * incidents, and anything else to the rules. State belongs to the event loop.
 */
package org.fallgate.gateway.sensor.input;

/**
 * The connection to an MQTT broker, for sensors, channels and actuators alike. It belongs to the
 * event loop; any thread may publish.
 */
package org.fallgate.gateway.net.mqtt;

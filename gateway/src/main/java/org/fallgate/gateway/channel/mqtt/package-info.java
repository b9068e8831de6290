/** Messages on the MQTT broker. Any thread may send. */
package org.fallgate.gateway.channel.mqtt;

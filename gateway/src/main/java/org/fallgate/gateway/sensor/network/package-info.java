/**
 * Decodes the JSON that comes over HTTP, WebSocket and MQTT, and slows down a sender that outruns
 * detection. It belongs to the event loop; large uploads are decoded on a worker.
 */
package org.fallgate.gateway.sensor.network;

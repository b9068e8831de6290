/**
 * The process that lends a further machine's Bluetooth adapters to a hub. It runs the hub's own
 * supervisors and codecs, and no rule or model. Its event loop owns the connection.
 */
package org.fallgate.gateway.relay;

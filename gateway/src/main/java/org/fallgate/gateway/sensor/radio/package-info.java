/**
 * The hub's side of its radios, its own and its relays': which one holds each wearable, and one
 * stream of samples from them all. Relays' connections belong to the event loop.
 */
package org.fallgate.gateway.sensor.radio;

/**
 * What a type of channel must provide, and the message that it sends. A channel only sends, once,
 * and any thread may ask it to.
 */
package org.fallgate.gateway.channel;

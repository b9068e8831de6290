/**
 * Push messages through ntfy. Any thread may send; the stream of replies belongs to the outbound
 * event loop.
 */
package org.fallgate.gateway.channel.ntfy;

/**
 * Connections that the hub opens to web servers and alarm centres: name look-ups, proxies and TLS.
 * They run on an event loop of their own, so that no handshake holds up a sample. Any thread may
 * call.
 */
package org.fallgate.gateway.net;

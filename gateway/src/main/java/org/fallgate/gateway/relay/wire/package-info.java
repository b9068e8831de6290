/**
 * What a relay and its hub say to each other over one WebSocket. Each side repeats its whole state
 * as JSON, on every change and once a second, so no message depends on an earlier one. What the
 * sensors sent goes in binary frames. All here is immutable.
 */
package org.fallgate.gateway.relay.wire;

/**
 * The running hub. {@link org.fallgate.gateway.Gateway} wires the packages below, and is the only
 * class here that may use them. The rest are small tools that they all share, safe for any thread.
 */
package org.fallgate.gateway;

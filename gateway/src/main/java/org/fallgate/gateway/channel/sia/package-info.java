/**
 * The transmitter's side of SIA DC-09 over TCP, which alarm receiving centres speak. A
 * transmitter's state belongs to the outbound event loop; any thread may send.
 */
package org.fallgate.gateway.channel.sia;

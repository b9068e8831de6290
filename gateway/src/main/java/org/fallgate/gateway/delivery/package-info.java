/**
 * The configured channels with the connections that they share, and the actuators. Any thread but
 * the event loop may configure them.
 */
package org.fallgate.gateway.delivery;

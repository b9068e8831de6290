/**
 * The events that pass between the gateway and the rules.
 *
 * <p>The thread that drives a wearer's session makes them, and nothing changes them afterwards.
 */
package org.fallgate.rules.event;

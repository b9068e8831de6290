/**
 * The wall clock, the steady clock that timers use, and what follows when the first is set. Safe
 * for any thread.
 */
package org.fallgate.gateway.clock;

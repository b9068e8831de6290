/**
 * The wall clock, the steady clock that timers use, and what to correct when the wall clock is set.
 * Safe for any thread.
 */
package org.fallgate.gateway.clock;

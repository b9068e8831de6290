/**
 * Plays one recording, and gathers what a person asks of it. Each replay is owned by one thread.
 */
package org.fallgate.simulator.replay;

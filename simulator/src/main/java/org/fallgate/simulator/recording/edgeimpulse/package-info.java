/** Reads Edge Impulse's JSON. A reader is owned by one thread. */
package org.fallgate.simulator.recording.edgeimpulse;

/** Scores several values of a parameter, and finds the change that a home's clips ask for. */
package org.fallgate.simulator.tuning;

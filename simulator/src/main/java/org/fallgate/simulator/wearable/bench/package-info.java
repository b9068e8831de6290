/**
 * Measures throughput, latency and memory for {@code fallgate bench}.
 *
 * <p>The calling thread owns a run. A gateway under load runs in a child JVM, except in the soak
 * test.
 */
package org.fallgate.simulator.wearable.bench;

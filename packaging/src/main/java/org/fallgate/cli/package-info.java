/**
 * The {@code fallgate} command line: one class for each command. Shared options are in {@code
 * option}, and output formats in {@code output}. The work itself is done by the gateway and the
 * simulator.
 *
 * <p>The main thread owns a command and its options. Signal handlers, progress reports and alerts
 * from a simulation arrive on other threads.
 */
package org.fallgate.cli;

/**
 * Finds how close each statement came to matching, for {@code replay --explain}.
 *
 * <p>Probes are immutable and shared. The thread that drives a session owns its explainer.
 */
package org.fallgate.rules.explain;

/**
 * Reloads the rules and the config while the hub runs, and keeps the last good rules. It belongs to
 * the reload thread.
 */
package org.fallgate.gateway.reload;

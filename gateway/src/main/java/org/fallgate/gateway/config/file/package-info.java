/**
 * Loads a config file with every type of channel, so it sits above them all. A file is read by the
 * thread that asks for it.
 */
package org.fallgate.gateway.config.file;

/**
 * Reads and checks the YAML files, into records that never change and that any thread may hold. A
 * file is read by the thread that asks for it.
 */
package org.fallgate.gateway.config;

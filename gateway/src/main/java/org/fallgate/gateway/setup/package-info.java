/**
 * Getting a hub ready: {@code init}, {@code doctor} and the data folder. It runs on the thread of
 * the command.
 */
package org.fallgate.gateway.setup;

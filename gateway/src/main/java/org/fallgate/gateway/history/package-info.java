/**
 * The past: the log of alerts, counts by day, and the report. Reading belongs to the incident
 * thread; any thread may work out a report's figures.
 */
package org.fallgate.gateway.history;

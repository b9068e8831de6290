/**
 * What becomes of an alert: the incident's state machine, escalation, notices and storage. All
 * state belongs to the incident thread, but for the database, which belongs to the storage thread.
 * Other threads go through {@link org.fallgate.gateway.incident.Incidents}.
 */
package org.fallgate.gateway.incident;

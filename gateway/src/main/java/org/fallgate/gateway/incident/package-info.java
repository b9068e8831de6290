/**
 * The state machine of one incident, its escalation, and who is on duty. It does no I/O and reads
 * no clock. An incident belongs to the incident thread.
 */
package org.fallgate.gateway.incident;

/**
 * Who is told what, and in which words: calls, notices and their limits, pauses, the outbox and its
 * retries. It belongs to the incident thread.
 */
package org.fallgate.gateway.notification;

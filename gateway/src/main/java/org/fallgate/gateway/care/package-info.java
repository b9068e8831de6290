/**
 * The loop that keeps calling until someone is there: it opens incidents, takes answers and runs
 * the timers. All state belongs to the incident thread, and other threads go through {@link
 * org.fallgate.gateway.care.CareService}.
 */
package org.fallgate.gateway.care;

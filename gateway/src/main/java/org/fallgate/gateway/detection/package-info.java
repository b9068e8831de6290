/**
 * Turns samples into alerts: one pipeline for each wearer, live or in a replay. One thread drives a
 * pipeline at a time; for live wearers that is one of the detection threads.
 */
package org.fallgate.gateway.detection;

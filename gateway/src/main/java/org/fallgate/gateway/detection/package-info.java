/**
 * The pipeline that turns one wearer's samples into decisions, the same live and in a replay. One
 * thread drives a pipeline at a time.
 */
package org.fallgate.gateway.detection;

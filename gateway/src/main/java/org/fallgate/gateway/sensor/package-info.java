/** Samples, and the boundary at which a transport hands them to detection. Safe for any thread. */
package org.fallgate.gateway.sensor;

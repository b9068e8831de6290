/**
 * All that comes in. This package starts and stops each resident's transport as the config says. It
 * belongs to the thread that starts the gateway, and then to the reload thread.
 */
package org.fallgate.gateway.sensor;

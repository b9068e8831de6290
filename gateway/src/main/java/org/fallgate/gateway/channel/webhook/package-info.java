/**
 * Webhooks, with the bodies that a site writes itself. Only single values are templates. They are
 * filled in first and encoded afterwards, so no name can change the shape of a body. Any thread may
 * send.
 */
package org.fallgate.gateway.channel.webhook;

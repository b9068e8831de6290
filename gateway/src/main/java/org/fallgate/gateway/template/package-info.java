/**
 * The bodies of webhooks that a site writes itself. Only single values are templates. They are
 * filled in first and encoded afterwards, so no name can change the shape of a body. Immutable.
 */
package org.fallgate.gateway.template;

/**
 * The one answer to "how is this resident?", which the page, the acknowledge link, the resident's
 * screen and MQTT all show. Everything here is immutable, and works from facts that it is given.
 */
package org.fallgate.gateway.situation;

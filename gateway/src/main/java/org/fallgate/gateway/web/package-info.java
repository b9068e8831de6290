/** The HTTP API, the event stream and the page's files. It belongs to the event loop. */
package org.fallgate.gateway.web;

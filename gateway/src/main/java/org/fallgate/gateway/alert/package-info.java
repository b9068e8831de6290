/** The alert, its types and its urgency: the words that all other packages share. Immutable. */
package org.fallgate.gateway.alert;

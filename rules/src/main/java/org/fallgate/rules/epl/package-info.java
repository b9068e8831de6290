/**
 * What compiling, running and explaining all know of the rules: their source text, their
 * statements, and the built-in events and variables.
 *
 * <p>Nothing here changes once made, so any thread may use it.
 */
package org.fallgate.rules.epl;

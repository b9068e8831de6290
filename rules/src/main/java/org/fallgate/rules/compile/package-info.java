/**
 * Compiles rule files to classes, caches the result, and words the compiler's errors for
 * installers.
 *
 * <p>Work is done on the caller's thread, or in a child JVM that the caller waits for. It takes
 * seconds, so never call it from a thread that handles samples.
 */
package org.fallgate.rules.compile;

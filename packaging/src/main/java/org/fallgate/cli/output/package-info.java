/**
 * What commands print or put on a page: results as text or JSON, progress, and what was left out.
 */
package org.fallgate.cli.output;

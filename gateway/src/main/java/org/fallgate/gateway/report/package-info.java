/** Figures and rows for a manager or a doctor. It holds no state, so any thread may call. */
package org.fallgate.gateway.report;

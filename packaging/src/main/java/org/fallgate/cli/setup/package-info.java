/** The questions of {@code fallgate setup}, and what it does with the answers. One thread. */
package org.fallgate.cli.setup;

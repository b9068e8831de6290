/** Options that several commands share, as picocli mixins. The main thread owns them. */
package org.fallgate.cli.option;

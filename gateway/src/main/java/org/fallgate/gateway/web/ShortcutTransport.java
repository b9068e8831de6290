package org.fallgate.gateway.web;

import io.vertx.core.transport.Transport;
import org.jspecify.annotations.Nullable;

/**
 * Vert.x's usual transport.
 *
 * @deprecated use {@link Transport#NIO}, which this is
 */
@Deprecated
public final class ShortcutTransport implements Transport {
  @Override
  public String name() {
    return Transport.NIO.name();
  }

  @Override
  public boolean available() {
    return Transport.NIO.available();
  }

  @Override
  public @Nullable Throwable unavailabilityCause() {
    return Transport.NIO.unavailabilityCause();
  }

  @Override
  public io.vertx.core.spi.transport.Transport implementation() {
    return Transport.NIO.implementation();
  }
}

package org.fallgate.gateway.net.mqtt;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.ApplicationProtocolNegotiator;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslProvider;
import io.vertx.core.net.JdkSSLEngineOptions;
import io.vertx.core.spi.tls.DefaultSslContextFactory;
import io.vertx.core.spi.tls.SslContextFactory;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSessionContext;

/**
 * Makes TLS ask for the broker by its name, and check that name, on a connection to its address.
 * The MQTT client's own {@code serverName} is not enough: when that does not match, Java goes on to
 * accept a certificate for the address, which is whatever a name server said.
 */
final class NamedPeer extends JdkSSLEngineOptions {
  private final String name;

  NamedPeer(String name) {
    this.name = name;
  }

  @Override
  public NamedPeer copy() {
    return new NamedPeer(name);
  }

  @Override
  public SslContextFactory sslContextFactory() {
    return new DefaultSslContextFactory(SslProvider.JDK, false) {
      @Override
      public SslContext create() throws SSLException {
        return new Context(super.create());
      }
    };
  }

  private final class Context extends SslContext {
    private final SslContext plain;

    Context(SslContext plain) {
      this.plain = plain;
    }

    @Override
    public SSLEngine newEngine(ByteBufAllocator allocator, String address, int port) {
      return plain.newEngine(allocator, name, port);
    }

    @Override
    public SSLEngine newEngine(ByteBufAllocator allocator) {
      return plain.newEngine(allocator, name, -1);
    }

    @Override
    public boolean isClient() {
      return plain.isClient();
    }

    @Override
    public List<String> cipherSuites() {
      return plain.cipherSuites();
    }

    @Override
    @SuppressWarnings("deprecation") // The type is deprecated, but the method is abstract.
    public ApplicationProtocolNegotiator applicationProtocolNegotiator() {
      return plain.applicationProtocolNegotiator();
    }

    @Override
    public SSLSessionContext sessionContext() {
      return plain.sessionContext();
    }
  }
}

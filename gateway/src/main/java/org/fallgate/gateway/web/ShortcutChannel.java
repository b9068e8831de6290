package org.fallgate.gateway.web;

import io.netty.channel.Channel;
import io.netty.channel.IoEvent;
import io.netty.channel.IoRegistration;
import io.netty.channel.nio.NioIoEvent;
import io.netty.channel.nio.NioIoOps;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An accepted socket that can show what arrives to one reader first, without Netty's buffers and
 * pipeline. Until it is given that reader, it is Netty's own. Owned by the event loop.
 */
final class ShortcutChannel extends NioSocketChannel {
  private @Nullable ByteBuffer buffer;
  private Consumer<ByteBuffer> reader = bytes -> {};

  ShortcutChannel(Channel listener, SocketChannel socket) {
    super(listener, socket);
  }

  /**
   * From now on, only what {@code first} leaves unread goes down the pipeline. The buffer holds
   * nothing between reads, so the sockets of one event loop can share it.
   */
  void readInto(ByteBuffer shared, Consumer<ByteBuffer> first) {
    buffer = shared;
    reader = first;
  }

  @Override
  protected AbstractNioUnsafe newUnsafe() {
    return new NioByteUnsafe() {
      @Override
      public void handle(IoRegistration registration, IoEvent event) {
        if (!((NioIoEvent) event).ops().equals(NioIoOps.READ) || !tookShortcut()) {
          super.handle(registration, event);
        }
      }
    };
  }

  /** False leaves the turn to Netty, which knows how to pause and to close. */
  private boolean tookShortcut() {
    ByteBuffer bytes = buffer;
    try {
      if (bytes == null || !config().isAutoRead() || javaChannel().read(bytes.clear()) <= 0) {
        return false;
      }
    } catch (IOException nettyFindsItBrokenToo) {
      return false;
    }
    try {
      reader.accept(bytes.flip());
    } catch (RuntimeException | Error e) {
      // If this reached the event loop, it would sleep for a second.
      pipeline().fireExceptionCaught(e);
    }
    if (bytes.hasRemaining()) {
      pipeline().fireChannelRead(alloc().ioBuffer(bytes.remaining()).writeBytes(bytes));
      pipeline().fireChannelReadComplete();
    }
    return true;
  }
}

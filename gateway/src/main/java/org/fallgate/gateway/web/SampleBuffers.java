package org.fallgate.gateway.web;

import io.netty.buffer.AbstractByteBufAllocator;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.buffer.UnpooledHeapByteBuf;
import java.nio.ByteBuffer;

/**
 * Buffers for the sockets that bring samples. For a live packet, a visit to Netty's pool costs more
 * than the packet's decoding, so small reads share one buffer and small frames are plain arrays.
 * Owned by the event loop.
 */
final class SampleBuffers extends AbstractByteBufAllocator {
  static final int SMALL_BYTES = 2048;

  private final ByteBufAllocator pool;
  private final ByteBuf shared = Unpooled.wrappedBuffer(ByteBuffer.allocateDirect(SMALL_BYTES));

  SampleBuffers(ByteBufAllocator pool) {
    this.pool = pool;
  }

  @Override
  public ByteBuf ioBuffer(int bytes) {
    // A socket keeps the buffer while it waits for the rest of a frame.
    boolean free = shared.refCnt() == 1;
    return free && bytes <= SMALL_BYTES ? shared.clear().retain() : pool.ioBuffer(bytes);
  }

  @Override
  protected ByteBuf newHeapBuffer(int bytes, int maxBytes) {
    return bytes <= SMALL_BYTES
        ? new UnpooledHeapByteBuf(UnpooledByteBufAllocator.DEFAULT, bytes, maxBytes)
        : pool.heapBuffer(bytes, maxBytes);
  }

  @Override
  protected ByteBuf newDirectBuffer(int bytes, int maxBytes) {
    return pool.directBuffer(bytes, maxBytes);
  }

  @Override
  public boolean isDirectBufferPooled() {
    return pool.isDirectBufferPooled();
  }
}

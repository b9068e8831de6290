package org.fallgate.gateway.web;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocket08FrameDecoder;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.timeout.IdleStateHandler;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes a small WebSocket message that has arrived in one piece, as a live packet does, before it
 * reaches Netty's decoder. All else, and so every error, is left to that decoder, and nothing is
 * taken while it is in the middle of a frame or a message. Owned by the event loop.
 */
final class WholeFrames extends ChannelInboundHandlerAdapter implements Consumer<ByteBuffer> {
  private static final int SMALL_BYTES = 2048;

  // RFC 6455, section 5.2. A length takes seven bits, or else two more bytes, or else eight.
  private static final int FINAL_TEXT = 0x81;
  private static final int FINAL_BINARY = 0x82;
  private static final int MASKED = 0x80;
  private static final int TWO_MORE = 126;
  private static final int MASK_BYTES = 4;

  private final Consumer<byte[]> messages;
  private final @Nullable IdleStateHandler idle;
  private long undecodedBytes;
  private boolean inMessage;
  private boolean stopped;
  private boolean passedOn;

  private WholeFrames(Consumer<byte[]> messages, @Nullable IdleStateHandler idle) {
    this.messages = messages;
    this.idle = idle;
  }

  /**
   * For a socket that has just been upgraded, and takes only masked frames. What it returns may be
   * shown bytes before the pipeline is.
   */
  static WholeFrames install(ChannelPipeline netty, Consumer<byte[]> messages) {
    WholeFrames frames = new WholeFrames(messages, netty.get(IdleStateHandler.class));
    ChannelHandlerContext decoder = netty.context(WebSocket08FrameDecoder.class);
    if (decoder == null) {
      frames.stopped = true;
    } else {
      netty.addBefore(decoder.name(), "whole-frames", frames);
      netty.addAfter(decoder.name(), "decoded-frames", frames.new Decoded());
    }
    return frames;
  }

  /** Takes the messages with which these bytes begin, and leaves the rest unread. */
  @Override
  public void accept(ByteBuffer bytes) {
    for (byte[] message = next(bytes); message != null; message = next(bytes)) {
      if (idle != null) {
        idle.resetReadTimeout();
      }
      messages.accept(message);
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object read) {
    if (!(read instanceof ByteBuf bytes)) {
      context.fireChannelRead(read);
      return;
    }
    ByteBuffer view = bytes.nioBuffer();
    try {
      accept(view);
    } finally {
      passOn(context, bytes.readerIndex(bytes.writerIndex() - view.remaining()));
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    if (passedOn) {
      passedOn = false;
      context.fireChannelReadComplete();
    }
  }

  private byte @Nullable [] next(ByteBuffer bytes) {
    int readable = bytes.remaining();
    if (undecodedBytes != 0 || inMessage || stopped || readable < headerBytes(0)) {
      return null;
    }
    int start = bytes.position();
    int head = bytes.getInt(start);
    int kind = head >>> 24;
    int shortLength = (head >>> 16 & 0xff) - MASKED;
    int length = shortLength == TWO_MORE ? head & 0xffff : shortLength;
    int header = headerBytes(length);
    boolean plain = (kind == FINAL_TEXT || kind == FINAL_BINARY) && shortLength >= 0;
    boolean small = shortLength == Math.min(length, TWO_MORE) && length <= SMALL_BYTES;
    if (!plain || !small || readable < header + length) {
      return null;
    }
    int mask = bytes.getInt(start + header - MASK_BYTES);
    byte[] message = new byte[length];
    for (int i = 0; i < length; i++) {
      mask = Integer.rotateLeft(mask, Byte.SIZE);
      message[i] = (byte) (bytes.get(start + header + i) ^ mask);
    }
    bytes.position(start + header + length);
    return message;
  }

  private void passOn(ChannelHandlerContext context, ByteBuf rest) {
    if (rest.isReadable()) {
      undecodedBytes += rest.readableBytes();
      passedOn = true;
      context.fireChannelRead(rest);
    } else {
      rest.release();
    }
  }

  /** The decoder refuses a length that is not written in the shortest way. */
  private static int headerBytes(int length) {
    return 2 + (length < TWO_MORE ? 0 : length <= 0xffff ? 2 : 8) + MASK_BYTES;
  }

  /** Follows what comes out of the decoder, to know when it holds nothing. */
  private final class Decoded extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object read) {
      if (read instanceof WebSocketFrame frame) {
        int length = frame.content().readableBytes();
        undecodedBytes -= headerBytes(length) + length;
        // Below zero, the client began before the upgrade was done, and the count cannot be
        // trusted.
        stopped |= frame instanceof CloseWebSocketFrame || undecodedBytes < 0;
        if (!(frame instanceof PingWebSocketFrame || frame instanceof PongWebSocketFrame)) {
          inMessage = !frame.isFinalFragment();
        }
      }
      context.fireChannelRead(read);
    }
  }
}

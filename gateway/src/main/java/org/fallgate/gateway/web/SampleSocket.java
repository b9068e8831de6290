package org.fallgate.gateway.web;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.vertx.core.Future;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.core.http.impl.HttpServerConnection;
import io.vertx.core.net.impl.VertxHandler;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Consumer;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.sensor.network.Intake;
import org.jspecify.annotations.Nullable;

/**
 * Passes one WebSocket's messages to an intake. A message of one frame is taken straight from
 * Netty, or from {@link WholeFrames}, since Vert.x would copy it three times and queue it; Vert.x
 * joins the others, and answers pings. It is never paused, so no kind can overtake another. Owned
 * by the event loop.
 */
final class SampleSocket extends ChannelInboundHandlerAdapter {
  private final ServerWebSocket socket;
  private final ChannelConfig channel;
  private final Intake intake;
  private int waiting;
  private @Nullable String warned;

  private SampleSocket(ServerWebSocket socket, ChannelConfig channel, Intake intake) {
    this.socket = socket;
    this.channel = channel;
    this.intake = intake;
  }

  /**
   * @param upgraded the connection from which the socket was made
   * @param shared a buffer to read into, for all the sockets of this event loop
   */
  static void read(
      HttpConnection upgraded, ServerWebSocket socket, Intake intake, ByteBuffer shared) {
    ChannelPipeline netty = ((HttpServerConnection) upgraded).channelHandlerContext().pipeline();
    SampleSocket reader = new SampleSocket(socket, netty.channel().config(), intake);
    socket.textMessageHandler(text -> reader.take(text.getBytes(StandardCharsets.UTF_8)));
    socket.binaryMessageHandler(bytes -> reader.take(bytes.getBytes()));
    ChannelHandlerContext vertx = netty.context(VertxHandler.class);
    // There is none if the sensor has hung up already.
    if (vertx != null) {
      netty.addBefore(vertx.name(), "samples", reader);
      Consumer<ByteBuffer> frames = WholeFrames.install(netty, reader::take);
      if (!socket.isSsl() && netty.channel() instanceof ShortcutChannel plain) {
        plain.readInto(shared, frames);
      }
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (message instanceof WebSocketFrame frame
        && frame.isFinalFragment()
        && (frame instanceof TextWebSocketFrame || frame instanceof BinaryWebSocketFrame)) {
      byte[] bytes = ByteBufUtil.getBytes(frame.content());
      frame.release();
      take(bytes);
    } else {
      context.fireChannelRead(message);
    }
  }

  private void take(byte[] message) {
    Future<Integer> taken = intake.accept(message, System.nanoTime());
    if (taken.succeeded()) {
      warn();
      return;
    }
    if (!taken.isComplete()) {
      // Reading stops, so TCP slows the sender to the pace of detection.
      waiting++;
      channel.setAutoRead(false);
      taken.onComplete(done -> channel.setAutoRead(--waiting == 0));
    }
    taken.onComplete(count -> warn(), cause -> tell("error", String.valueOf(cause.getMessage())));
  }

  /** Says once that detection cannot use the samples, and again if the reason changes. */
  private void warn() {
    String problem = intake.problem();
    if (problem != null && !problem.equals(warned)) {
      tell("warning", problem);
    }
    warned = problem;
  }

  private void tell(String field, String text) {
    if (!socket.isClosed() && !socket.writeQueueFull()) {
      socket.writeTextMessage(Json.write(Map.of(field, text)));
    }
  }
}

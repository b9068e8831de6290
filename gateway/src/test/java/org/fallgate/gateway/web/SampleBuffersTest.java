package org.fallgate.gateway.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameDecoder;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameEncoder;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SampleBuffersTest {
  private final Random random = new Random(8);
  private final SampleBuffers buffers = new SampleBuffers(ByteBufAllocator.DEFAULT);

  /** Messages of all sizes, masked as a client sends them, and the decoder that they reach. */
  private final class Connection {
    final List<byte[]> sent = new ArrayList<>();
    final List<byte[]> received = new ArrayList<>();
    final ByteBuf wire = Unpooled.buffer();
    final EmbeddedChannel server =
        new EmbeddedChannel(new WebSocket13FrameDecoder(true, false, 1 << 16));

    Connection() {
      server.config().setAllocator(buffers);
      EmbeddedChannel client = new EmbeddedChannel(new WebSocket13FrameEncoder(true));
      for (int i = 0; i < 300; i++) {
        byte[] message = new byte[size()];
        random.nextBytes(message);
        sent.add(message);
        client.writeOutbound(new BinaryWebSocketFrame(Unpooled.copiedBuffer(message)));
        for (ByteBuf part = client.readOutbound(); part != null; part = client.readOutbound()) {
          wire.writeBytes(part);
          part.release();
        }
      }
    }

    void read() {
      ByteBuf buffer = buffers.ioBuffer(size());
      int bytes = Math.min(wire.readableBytes(), 1 + random.nextInt(buffer.writableBytes()));
      server.writeInbound(buffer.writeBytes(wire, bytes));
      for (WebSocketFrame frame = server.readInbound();
          frame != null;
          frame = server.readInbound()) {
        received.add(ByteBufUtil.getBytes(frame.content()));
        frame.release();
      }
    }
  }

  private int size() {
    return 1 + random.nextInt(random.nextInt(8) == 0 ? 3 * SampleBuffers.SMALL_BYTES : 200);
  }

  @Test
  void socketsThatTakeTurnsInTheMiddleOfFramesNeverSeeEachOthersBytes() {
    List<Connection> connections = Stream.generate(Connection::new).limit(3).toList();

    while (connections.stream().anyMatch(connection -> connection.wire.isReadable())) {
      connections.get(random.nextInt(connections.size())).read();
    }

    connections.forEach(one -> assertThat(one.received).containsExactlyElementsOf(one.sent));
  }

  @Test
  void theSharedBufferIsLentAgainOnlyOnceItIsGivenBack() {
    ByteBuf first = buffers.ioBuffer(64).writeByte(1);
    ByteBuf meanwhile = buffers.ioBuffer(64);
    assertThat(meanwhile).isNotSameAs(first);
    meanwhile.release();
    first.release();

    assertThat(buffers.ioBuffer(64)).isSameAs(first).matches(again -> !again.isReadable());
  }
}

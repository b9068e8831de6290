package org.fallgate.gateway.web;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.Channel;
import io.vertx.core.Vertx;
import io.vertx.core.internal.net.NetSocketInternal;
import io.vertx.core.net.NetSocket;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.Hub;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The first reader takes digits, and throws at a "!". */
class ShortcutChannelTest {
  private static final int BUFFER_BYTES = 16;

  private final Vertx vertx = EventLoop.create();
  private final StringBuffer taken = new StringBuffer();
  private final StringBuffer passedOn = new StringBuffer();
  private final List<Throwable> failures = new CopyOnWriteArrayList<>();
  private final CompletableFuture<NetSocket> accepted = new CompletableFuture<>();
  private Socket client;
  private Channel server;

  @BeforeEach
  void connect() throws IOException {
    int port =
        vertx
            .createNetServer()
            .connectHandler(this::serve)
            .listen(0, "127.0.0.1")
            .await()
            .actualPort();
    client = new Socket("127.0.0.1", port);
    server = channel(accepted.join());
  }

  @AfterEach
  void stop() throws IOException {
    client.close();
    vertx.close().await();
  }

  private static ShortcutChannel channel(NetSocket socket) {
    return (ShortcutChannel) ((NetSocketInternal) socket).channelHandlerContext().channel();
  }

  private void serve(NetSocket socket) {
    socket.handler(passedOn::append).exceptionHandler(failures::add);
    channel(socket).readInto(ByteBuffer.allocateDirect(BUFFER_BYTES), this::takeDigits);
    accepted.complete(socket);
  }

  private void takeDigits(ByteBuffer bytes) {
    while (bytes.hasRemaining() && bytes.get(bytes.position()) <= '9') {
      char letter = (char) bytes.get();
      if (letter == '!') {
        throw new IllegalStateException("boom");
      }
      taken.append(letter);
    }
  }

  private void send(String text) throws IOException {
    client.getOutputStream().write(text.getBytes(US_ASCII));
  }

  @Test
  void onlyWhatTheReaderLeavesGoesDownThePipeline() throws IOException {
    send("12ab3");
    Hub.patiently().until(() -> passedOn.length() == 3);
    String longerThanTheBuffer = "0123456789".repeat(10);
    send(longerThanTheBuffer);
    Hub.patiently().until(() -> taken.length() == 102);

    assertThat(taken).hasToString("12" + longerThanTheBuffer);
    assertThat(passedOn).hasToString("ab3");
  }

  @Test
  void aReaderThatThrowsIsReportedAndTheRestIsNotLost() throws IOException {
    send("1!ab");
    Hub.patiently().until(() -> passedOn.length() == 2);

    assertThat(taken).hasToString("1");
    assertThat(failures).extracting(Throwable::getMessage).containsExactly("boom");
  }

  @Test
  void aPausedSocketIsReadOnlyAsOftenAsNettyIsAsked() throws IOException {
    server.eventLoop().submit(() -> server.config().setAutoRead(false)).syncUninterruptibly();
    send("12");
    server.read();
    Hub.patiently().until(() -> passedOn.length() == 2);
    send("34");
    server.config().setAutoRead(true);
    Hub.patiently().until(() -> taken.length() == 2);

    assertThat(taken).hasToString("34");
    assertThat(passedOn).hasToString("12");
  }

  @Test
  void anAnswerThatFillsTheSocketIsStillWrittenWhole() throws IOException {
    int size = 16 << 20;
    accepted.join().write("x".repeat(size));
    client.setSoTimeout(30_000);

    assertThat(client.getInputStream().readNBytes(size)).hasSize(size);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theChannelClosesWhenThePeerHangsUpOrResets(boolean reset) throws IOException {
    send("12");
    Hub.patiently().until(() -> taken.length() == 2);
    client.setSoLinger(reset, 0);
    client.close();
    Hub.patiently().until(() -> !server.isOpen());

    assertThat(failures).hasSize(reset ? 1 : 0);
  }
}

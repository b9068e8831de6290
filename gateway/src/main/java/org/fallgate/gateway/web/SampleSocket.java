package org.fallgate.gateway.web;

import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.core.http.WebSocketFrame;
import java.io.IOException;
import java.util.Map;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.sensor.network.Intake;
import org.fallgate.gateway.sensor.network.SensorMessage;
import org.jspecify.annotations.Nullable;

/** Passes one WebSocket's messages to an intake, in order. Owned by the event loop. */
final class SampleSocket {
  private static final short MESSAGE_TOO_BIG = 1009;

  private final ServerWebSocket socket;
  private final Intake intake;
  private Buffer message = Buffer.buffer();
  private @Nullable String warned;

  private SampleSocket(ServerWebSocket socket, Intake intake) {
    this.socket = socket;
    this.intake = intake;
  }

  static void read(ServerWebSocket socket, Intake intake) {
    SampleSocket reader = new SampleSocket(socket, intake);
    socket.frameHandler(reader::frame);
    socket.exceptionHandler(
        cause -> {
          if (!(cause instanceof IOException)) {
            reader.tooBig();
          }
        });
  }

  /** Vert.x's own message handlers drop a message whose first fragment is empty. */
  private void frame(WebSocketFrame frame) {
    if (socket.isClosed() || !(frame.isText() || frame.isBinary() || frame.isContinuation())) {
      return;
    }
    message.appendBuffer(frame.binaryData());
    if (message.length() > SensorMessage.MAX_STREAMED_BYTES) {
      tooBig();
    } else if (frame.isFinal()) {
      byte[] whole = message.getBytes();
      message = Buffer.buffer();
      take(whole);
    }
  }

  private void tooBig() {
    if (!socket.isClosed()) {
      intake.refused();
      socket.close(MESSAGE_TOO_BIG, "over " + SensorMessage.MAX_STREAMED_BYTES + " bytes");
    }
  }

  private void take(byte[] bytes) {
    Future<Integer> taken = intake.accept(bytes, System.nanoTime());
    if (!taken.isComplete()) {
      // Reading stops, so TCP slows the sender to the pace of detection.
      socket.pause();
      taken.onComplete(done -> socket.resume());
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

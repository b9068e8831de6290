package org.fallgate.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.WebSocket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;

/** A WebSocket to a gateway, with the JSON messages that have come on it. */
public record Socket(WebSocket socket, List<JsonNode> messages, CompletableFuture<Integer> closed) {

  public static Socket open(Hub hub, String path) {
    List<JsonNode> messages = new CopyOnWriteArrayList<>();
    CompletableFuture<Integer> closed = new CompletableFuture<>();
    WebSocket.Listener listener =
        new WebSocket.Listener() {
          private final StringBuilder text = new StringBuilder();

          @Override
          public CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean last) {
            text.append(part);
            if (last) {
              messages.add(Json.read(text.toString(), JsonNode.class));
              text.setLength(0);
            }
            socket.request(1);
            return null;
          }

          @Override
          public CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
            closed.complete(status);
            return null;
          }

          @Override
          public void onError(WebSocket socket, Throwable error) {
            closed.completeExceptionally(error);
          }
        };
    WebSocket socket =
        Hub.CLIENT
            .newWebSocketBuilder()
            .header("Authorization", "Bearer " + hub.token())
            .buildAsync(URI.create("ws://127.0.0.1:" + hub.port() + path), listener)
            .join();
    return new Socket(socket, messages, closed);
  }

  public void send(String text) {
    socket.sendText(text, true).join();
  }
}

package org.fallgate.gateway.channel.sia;

import io.vertx.core.Vertx;
import io.vertx.core.net.NetSocket;
import io.vertx.core.parsetools.RecordParser;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.fallgate.gateway.EventLoop;

/** Takes plain frames on loopback, and answers as it is told to. */
public final class StandInCentre implements AutoCloseable {
  public static final String ACK = "\"ACK\"%sR0L0#1234[]";
  public static final String HANG_UP = "";

  /** Each frame's body. */
  public final List<String> heard = new CopyOnWriteArrayList<>();

  private final Vertx vertx = EventLoop.create();
  private final int port;
  private volatile String answer = ACK;
  private volatile boolean refusesLinkTests;

  public StandInCentre() {
    port =
        vertx
            .createNetServer()
            .connectHandler(
                socket ->
                    socket.handler(
                        RecordParser.newDelimited(
                            "\r", frame -> take(frame.toString().substring(9), socket))))
            .listen(0, "127.0.0.1")
            .await()
            .actualPort();
  }

  private void take(String body, NetSocket socket) {
    String reply = refusesLinkTests && body.startsWith("\"NULL") ? "\"NAK\"0000R0L0A0[]" : answer;
    heard.add(body);
    if (reply.equals(HANG_UP)) {
      socket.close();
    } else {
      String frame = Frames.wrap(reply.formatted(body.split("\"")[2].substring(0, 4)));
      socket.write(frame.substring(0, 5)).onSuccess(sent -> socket.write(frame.substring(5)));
    }
  }

  /** The body of the answer, with %s for the sequence number. */
  public void answer(String body) {
    answer = body;
  }

  /** As ioBroker's receiver does. */
  public void refuseLinkTests() {
    refusesLinkTests = true;
  }

  /** Each code that it has heard, with its zone, such as "MA001". */
  public List<String> events() {
    return heard.stream()
        .filter(it -> it.contains("Nri1/"))
        .map(it -> it.replaceAll(".*/|]", ""))
        .toList();
  }

  public String channel(String more) {
    return "channels: [{id: centre, type: sia-dc09, host: 127.0.0.1, port: %d, account: 1234%s}]\n"
        .formatted(port, more);
  }

  @Override
  public void close() {
    vertx.close().await();
  }
}

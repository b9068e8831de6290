package org.fallgate.gateway.net;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.net.SocketAddress;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.fallgate.gateway.Daemons;
import org.fallgate.gateway.EventLoop;

/** The event loop of outgoing connections, and their name look-ups. */
public final class OutboundLoop implements AutoCloseable {
  /** Leaves time to try a host's next address. */
  public static final int CONNECT_MS = 10_000;

  private final Vertx vertx = Vertx.vertx(EventLoop.options().setUseDaemonThread(true));
  private final Context loop = vertx.getOrCreateContext();

  /** A thread for each look-up, so that a name that hangs holds up no other. */
  private final ExecutorService names =
      Executors.newCachedThreadPool(work -> Daemons.thread("outbound-names", work));

  public Vertx vertx() {
    return vertx;
  }

  /** Does nothing once it is closed. */
  public void run(Runnable work) {
    start(done -> work.run());
  }

  /** Starts work on the loop, which is to complete the result. What it throws fails the result. */
  public <T> CompletableFuture<T> start(Consumer<CompletableFuture<T>> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    try {
      loop.runOnContext(
          now -> {
            try {
              work.accept(result);
            } catch (RuntimeException e) {
              result.completeExceptionally(e);
            }
          });
    } catch (RejectedExecutionException closed) {
      result.completeExceptionally(closed);
    }
    return result;
  }

  /**
   * Opens a connection to the first of a host's addresses that takes one. The system's resolver
   * knows names such as homeassistant.local; Vert.x's own does not.
   */
  public <T> Future<T> connect(String host, int port, Function<SocketAddress, Future<T>> open) {
    CompletableFuture<List<InetAddress>> found = new CompletableFuture<>();
    names.execute(
        () -> {
          try {
            found.complete(List.of(InetAddress.getAllByName(host)));
          } catch (UnknownHostException e) {
            found.completeExceptionally(e);
          }
        });
    return Future.fromCompletionStage(found, loop).compose(all -> inTurn(all, port, open));
  }

  private static <T> Future<T> inTurn(
      List<InetAddress> addresses, int port, Function<SocketAddress, Future<T>> open) {
    List<InetAddress> others = addresses.subList(1, addresses.size());
    return open.apply(
            SocketAddress.inetSocketAddress(new InetSocketAddress(addresses.get(0), port)))
        .recover(
            cause ->
                !others.isEmpty() && unreached(cause)
                    ? inTurn(others, port, open)
                    : Future.failedFuture(cause));
  }

  static boolean unreached(Throwable cause) {
    return cause instanceof ConnectException || cause instanceof NoRouteToHostException;
  }

  /** Breaks off whatever is under way, and does not wait. */
  @Override
  public void close() {
    names.shutdown();
    vertx.close();
  }
}

package org.fallgate.gateway;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;

/** A TCP proxy on loopback that can go dead as a network does: without a word. */
public final class CuttableLink implements AutoCloseable {
  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private volatile boolean cut;

  public CuttableLink(IntSupplier target) throws IOException {
    Daemons.thread("link", () -> accept(target)).start();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getLocalPort();
  }

  public void cut(boolean now) {
    cut = now;
  }

  private void accept(IntSupplier target) {
    while (!server.isClosed()) {
      try {
        Socket near = server.accept();
        sockets.add(near);
        near.setTcpNoDelay(true);
        Daemons.thread("link", () -> join(near, target)).start();
      } catch (IOException closed) {
        return;
      }
    }
  }

  private void join(Socket near, IntSupplier target) {
    try (near;
        Socket far = new Socket(InetAddress.getLoopbackAddress(), target.getAsInt())) {
      far.setTcpNoDelay(true);
      Daemons.thread("link", () -> copy(far, near)).start();
      copy(near, far);
    } catch (IOException nobodyThere) {
      return;
    }
  }

  private void copy(Socket from, Socket to) {
    byte[] buffer = new byte[8192];
    try (to) {
      int size;
      do {
        size = from.getInputStream().read(buffer);
        while (cut && !server.isClosed()) {
          LockSupport.parkNanos(10_000_000);
        }
        to.getOutputStream().write(buffer, 0, Math.max(0, size));
      } while (size >= 0);
    } catch (IOException ended) {
      return;
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}

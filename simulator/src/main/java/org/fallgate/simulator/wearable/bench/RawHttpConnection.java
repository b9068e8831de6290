package org.fallgate.simulator.wearable.bench;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A GET on a bare loopback socket, kept open. The JDK's HTTP client passes each message between
 * threads, and on a small machine would cost more than the gateway that it is timing.
 */
final class RawHttpConnection implements Closeable {
  private static final int PATIENCE_MS = 120_000;

  private final Socket socket;
  private final BufferedReader lines;

  RawHttpConnection(int port, String path, Map<String, String> headers) throws IOException {
    socket = new Socket(InetAddress.getByName(TemporaryConfig.ADDRESS), port);
    try {
      socket.setTcpNoDelay(true);
      socket.setSoTimeout(PATIENCE_MS);
      StringBuilder request = new StringBuilder("GET " + path + " HTTP/1.1\r\n");
      request.append("Host: " + TemporaryConfig.ADDRESS + ":" + port + "\r\n");
      headers.forEach((name, value) -> request.append(name + ": " + value + "\r\n"));
      socket.getOutputStream().write((request + "\r\n").getBytes(StandardCharsets.US_ASCII));
      lines =
          new BufferedReader(
              new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
      String status = String.valueOf(lines.readLine());
      if (!status.matches("HTTP/1.1 (101|200).*")) {
        throw new IOException("the gateway answered " + path + " with " + status);
      }
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  void write(byte[] bytes, int length) throws IOException {
    socket.getOutputStream().write(bytes, 0, length);
  }

  /** Headers and the sizes of chunks come as lines too. Null at the end. */
  @Nullable String readLine() throws IOException {
    return lines.readLine();
  }

  /** All that follows the headers, of an answer after which the gateway hangs up. */
  String body() {
    return lines.lines().dropWhile(line -> !line.isEmpty()).collect(Collectors.joining());
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}

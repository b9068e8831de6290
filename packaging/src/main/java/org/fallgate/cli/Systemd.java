package org.fallgate.cli;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.newsclub.net.unix.AFUNIXDatagramChannel;
import org.newsclub.net.unix.AFUNIXSocketAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells systemd that the gateway is ready, alive and stopping, as sd_notify(3) lays down. Outside a
 * unit it does nothing. Owned by the thread that runs the command.
 */
final class Systemd {
  private static final Logger LOG = LoggerFactory.getLogger(Systemd.class);

  /** systemd asks for two in each period; a third leaves room for one that is late. */
  private static final int PINGS_PER_PERIOD = 3;

  private final @Nullable String socket;
  private final @Nullable Duration watchdog;
  private boolean failing;

  Systemd(Map<String, String> environment) {
    socket = environment.get("NOTIFY_SOCKET");
    String ownPid = String.valueOf(ProcessHandle.current().pid());
    String micros = environment.getOrDefault("WATCHDOG_USEC", "");
    boolean ours = environment.getOrDefault("WATCHDOG_PID", ownPid).equals(ownPid);
    watchdog =
        ours && micros.matches("[1-9]\\d{0,14}")
            ? Duration.ofNanos(Long.parseLong(micros) * 1000)
            : null;
  }

  /** Says ready, feeds the watchdog whenever nothing has stalled, and returns when told to stop. */
  void serve(String status, Supplier<List<String>> stalls, CountDownLatch stop)
      throws InterruptedException {
    send("READY=1\nSTATUS=" + status);
    if (watchdog == null) {
      stop.await();
    } else {
      do {
        List<String> stalled = stalls.get();
        send(
            stalled.isEmpty()
                ? "WATCHDOG=1\nSTATUS=" + status
                : "STATUS=Stalled: " + String.join(", ", stalled));
      } while (!stop.await(watchdog.toNanos() / PINGS_PER_PERIOD, TimeUnit.NANOSECONDS));
    }
    send("STOPPING=1");
  }

  private void send(String message) {
    if (socket == null || socket.isEmpty()) {
      return;
    }
    try (AFUNIXDatagramChannel channel = AFUNIXDatagramChannel.open()) {
      // A listener that has stopped reading must not keep the gateway from stopping.
      channel.configureBlocking(false);
      channel.send(
          ByteBuffer.wrap(message.getBytes(StandardCharsets.UTF_8)),
          socket.startsWith("@")
              ? AFUNIXSocketAddress.inAbstractNamespace(socket.substring(1))
              : AFUNIXSocketAddress.of(Path.of(socket)));
      failing = false;
    } catch (IOException | RuntimeException | LinkageError e) {
      if (!failing) {
        LOG.warn("systemd cannot be told at {}: {}", socket, e.toString());
      }
      failing = true;
    }
  }
}

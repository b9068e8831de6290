package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.newsclub.net.unix.AFUNIXDatagramSocket;
import org.newsclub.net.unix.AFUNIXSocketAddress;

@EnabledOnOs(OS.LINUX)
class SystemdIT {
  @TempDir Path folder;

  @Test
  void theWatchdogIsFedOnlyWhileNothingHasStalled() throws Exception {
    Path path = folder.resolve("notify");
    CountDownLatch stop = new CountDownLatch(3);
    Iterator<List<String>> stalls =
        List.of(List.<String>of(), List.of("detection"), List.<String>of()).iterator();
    try (AFUNIXDatagramSocket socket = listen(AFUNIXSocketAddress.of(path))) {
      new Systemd(Map.of("NOTIFY_SOCKET", path.toString(), "WATCHDOG_USEC", "3000"))
          .serve(
              "Watching",
              () -> {
                stop.countDown();
                return stalls.next();
              },
              stop);

      assertThat(heard(socket))
          .containsExactly(
              "READY=1\nSTATUS=Watching",
              "WATCHDOG=1\nSTATUS=Watching",
              "STATUS=Stalled: detection",
              "WATCHDOG=1\nSTATUS=Watching",
              "STOPPING=1");
    }
  }

  @Test
  void anAbstractSocketIsReachedAndAnotherProcessesWatchdogIsLeftAlone() throws Exception {
    String name = "fallgate-" + UUID.randomUUID();
    try (AFUNIXDatagramSocket socket = listen(AFUNIXSocketAddress.inAbstractNamespace(name))) {
      new Systemd(Map.of("NOTIFY_SOCKET", "@" + name, "WATCHDOG_USEC", "3000", "WATCHDOG_PID", "0"))
          .serve("Watching", List::of, new CountDownLatch(0));

      assertThat(heard(socket)).containsExactly("READY=1\nSTATUS=Watching", "STOPPING=1");
    }
  }

  @Test
  void aMissingSocketDoesNotStopTheGateway() throws Exception {
    CountDownLatch stop = new CountDownLatch(2);
    new Systemd(Map.of("NOTIFY_SOCKET", folder + "/none", "WATCHDOG_USEC", "3000"))
        .serve(
            "Watching",
            () -> {
              stop.countDown();
              return List.of();
            },
            stop);

    assertThat(stop.getCount()).isZero();
  }

  private static AFUNIXDatagramSocket listen(AFUNIXSocketAddress address) throws IOException {
    AFUNIXDatagramSocket socket = AFUNIXDatagramSocket.newInstance();
    socket.bind(address);
    socket.setSoTimeout(30_000);
    return socket;
  }

  private static List<String> heard(AFUNIXDatagramSocket socket) throws IOException {
    List<String> messages = new ArrayList<>();
    while (!messages.contains("STOPPING=1")) {
      DatagramPacket packet = new DatagramPacket(new byte[256], 256);
      socket.receive(packet);
      messages.add(new String(packet.getData(), 0, packet.getLength(), StandardCharsets.UTF_8));
    }
    return messages;
  }
}

package org.fallgate.simulator.wearable.ble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.simulator.wearable.ble.Ward.until;

import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.sensor.ble.DbusPeer;
import org.freedesktop.dbus.FileDescriptor;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.types.UInt32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PassedDescriptorTest {
  private static final String NAME = "org.example.Receiver";

  @Test
  void oneThatNobodyAskedForIsClosedOnceAndItsNumberIsThenSafeToReuse(@TempDir Path folder)
      throws Exception {
    Needs.program("dbus-daemon");
    Path file = Files.writeString(folder.resolve("database"), "x");
    List<String> heard = new CopyOnWriteArrayList<>();
    List<FileInputStream> opened = new ArrayList<>();
    try (PrivateBus bus = new PrivateBus();
        DbusPeer sender = DbusPeer.open(bus.address(), message -> {})) {
      DbusPeer receiver = DbusPeer.open(bus.address(), message -> heard.add(message.getName()));
      receiver.callDaemon("RequestName", "su", NAME, new UInt32(0));
      AcquiredSocket socket = new AcquiredSocket("", end -> send(sender, end));
      until(
          "the far end is closed",
          () -> {
            socket.write(new byte[1]);
            return !socket.isOpen();
          });
      assertThat(heard).contains("Gift");
      // The lowest free numbers are given out first, so one of these has the freed one.
      for (int i = 0; i < 50; i++) {
        opened.add(new FileInputStream(file.toFile()));
      }

      receiver.close();
      until("the receiver has left", () -> clients(sender) == 1);

      assertThat(opened).allSatisfy(stream -> assertThat(stream).hasContent("x"));
    }
  }

  private static long clients(DbusPeer peer) throws IOException {
    Object names = peer.callDaemon("ListNames", null)[0];
    return ((List<?>) names).stream().filter(name -> name.toString().startsWith(":")).count();
  }

  private static void send(DbusPeer sender, FileDescriptor end) {
    try {
      sender.send(DbusPeer.MESSAGES.createMethodCall(NAME, "/", NAME, "Gift", (byte) 0, "h", end));
    } catch (IOException | DBusException problem) {
      throw new IllegalStateException(problem);
    }
  }
}

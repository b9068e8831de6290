package org.fallgate.gateway.sensor.ble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.newsclub.net.unix.AFSocketType;
import org.newsclub.net.unix.AFUNIXDatagramChannel;
import org.newsclub.net.unix.AFUNIXSocketPair;
import org.newsclub.net.unix.FileDescriptorCast;

class NotifySocketTest {
  private static final Route ROUTE = new Route("hci9", "test");

  private final List<Integer> sizes = new CopyOnWriteArrayList<>();
  private AFUNIXSocketPair<AFUNIXDatagramChannel> pair;
  private NotifySocket socket;

  @BeforeEach
  void connect() throws IOException {
    pair = AFUNIXSocketPair.openDatagram(AFSocketType.SOCK_SEQPACKET);
    pair.getSocket2().configureBlocking(false);
    try (FileInputStream far = new FileInputStream(pair.getSocket2().getFileDescriptor())) {
      int descriptor = FileDescriptorCast.duplicating(far.getFD()).as(Integer.class);
      socket = NotifySocket.read(descriptor, ROUTE, (value, at) -> sizes.add(value.length));
    }
  }

  @AfterEach
  void close() throws IOException {
    socket.close();
    pair.close();
  }

  @Test
  void notificationsKeepTheirBoundsAndTheReaderEndsWithTheLink() throws IOException {
    for (int size : new int[] {20, 1, 512}) {
      pair.getSocket1().write(ByteBuffer.allocate(size));
    }
    pair.getSocket1().close();

    await().until(() -> !isReading());
    assertThat(sizes).containsExactly(20, 1, 512);
  }

  @Test
  void anEmptyNotificationIsNotTheEnd() throws IOException {
    int near = FileDescriptorCast.using(pair.getSocket1().getFileDescriptor()).as(Integer.class);
    Function write = NativeLibrary.getProcess().getFunction("write");

    assertThat(write.invokeInt(new Object[] {near, new byte[1], new NativeLong(0)})).isZero();
    pair.getSocket1().write(ByteBuffer.allocate(20));

    await().until(() -> sizes.equals(List.of(20)));
  }

  @Test
  void closingEndsAReaderThatIsWaiting() throws IOException {
    pair.getSocket1().write(ByteBuffer.allocate(20));
    await().until(() -> !sizes.isEmpty());
    assertThat(isReading()).isTrue();

    socket.close();

    await().until(() -> !isReading());
  }

  private static boolean isReading() {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().equals("ble-notify-" + ROUTE));
  }
}

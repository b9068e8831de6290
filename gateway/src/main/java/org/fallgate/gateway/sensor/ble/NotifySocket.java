package org.fallgate.gateway.sensor.ble;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import org.fallgate.gateway.Daemons;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The socket that AcquireNotify hands over, on which BlueZ writes each notification as one packet,
 * past the bus. A thread of its own reads it until either side ends it. Any thread may close.
 */
final class NotifySocket implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(NotifySocket.class);
  private static final boolean SUPPORTED = loadLibc();

  /** The longest value that an attribute can have. */
  private static final int MAX_VALUE_BYTES = 512;

  // struct pollfd: the descriptor, the events awaited, and those that happened.
  private static final int AWAITED_AT = 4;
  private static final int HAPPENED_AT = 6;
  private static final int POLLFD_BYTES = 8;
  private static final int FOR_EVER = -1;

  private final int socket;
  private volatile boolean ended;

  private NotifySocket(int socket) {
    this.socket = socket;
  }

  /** False where JNA's native library does not load. */
  static boolean isSupported() {
    return SUPPORTED;
  }

  /** Takes over the descriptor. */
  static NotifySocket read(int descriptor, Route route, Radio.Listener listener) {
    NotifySocket notifications = new NotifySocket(descriptor);
    Daemons.thread("ble-notify-" + route, () -> notifications.deliver(listener)).start();
    return notifications;
  }

  private static boolean loadLibc() {
    try {
      Libc.close(-1);
      return true;
    } catch (LinkageError missing) {
      LOG.warn("JNA does not load, so Bluetooth takes more CPU: {}", missing.toString());
      return false;
    }
  }

  private void deliver(Radio.Listener listener) {
    try (Memory poll = new Memory(POLLFD_BYTES);
        Memory packet = new Memory(MAX_VALUE_BYTES)) {
      poll.setInt(0, socket);
      poll.setShort(AWAITED_AT, Libc.POLLIN);
      for (int size = await(poll, packet); size >= 0 && !ended; size = await(poll, packet)) {
        if (size > 0) {
          accept(listener, packet.getByteArray(0, size));
        }
      }
    } finally {
      // Only this thread frees the number, so it never reads a file that has since been given it.
      synchronized (this) {
        ended = true;
        Libc.close(socket);
      }
    }
  }

  /** The next packet's size: zero if it is empty or the wait was cut short, negative at the end. */
  private int await(Memory poll, Memory packet) {
    int size =
        Libc.poll(poll, new NativeLong(1), FOR_EVER) < 0
            ? -1
            : Libc.recv(socket, packet, new NativeLong(MAX_VALUE_BYTES), 0).intValue();
    if (size < 0) {
      int error = Native.getLastError();
      return error == Libc.EINTR || error == Libc.EAGAIN ? 0 : -1;
    }
    // The end reads like an empty notification, but comes with a hang-up.
    return size == 0 && poll.getShort(HAPPENED_AT) != Libc.POLLIN ? -1 : size;
  }

  private static void accept(Radio.Listener listener, byte[] value) {
    try {
      listener.accept(value, System.nanoTime());
    } catch (RuntimeException problem) {
      LOG.warn("Dropped a notification: {}", problem.toString());
    }
  }

  @Override
  public synchronized void close() {
    if (!ended) {
      ended = true;
      Libc.shutdown(socket, Libc.SHUT_RDWR);
    }
  }
}

package org.fallgate.simulator.wearable.ble;

import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import java.util.function.Consumer;
import org.freedesktop.dbus.FileDescriptor;

/**
 * BlueZ's end of the socket pair that AcquireNotify makes. As in BlueZ, neither end blocks, so what
 * a stalled client leaves no room for is lost. Guarded by the air's monitor. The numbers are
 * Linux's.
 */
final class AcquiredSocket {
  private static final int AF_UNIX = 1;
  private static final int SOCK_SEQPACKET = 5;
  private static final int SOCK_NONBLOCK = 0x800;
  private static final int MSG_NOSIGNAL = 0x4000;
  private static final int EAGAIN = 11;

  static {
    Native.register(AcquiredSocket.class, NativeLibrary.getProcess());
  }

  private final String client;
  private final int socket;
  private boolean open = true;

  /**
   * @param handOver sends the client's end; our copy of that end is closed afterwards
   */
  AcquiredSocket(String client, Consumer<FileDescriptor> handOver) {
    int[] ends = new int[2];
    socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, ends);
    this.client = client;
    this.socket = ends[0];
    handOver.accept(new FileDescriptor(ends[1]));
    close(ends[1]);
  }

  boolean isOpen() {
    return open;
  }

  boolean belongsTo(String name) {
    return client.equals(name);
  }

  void write(byte[] value) {
    try {
      send(socket, value, new NativeLong(value.length), MSG_NOSIGNAL);
    } catch (LastErrorException failed) {
      if (failed.getErrorCode() != EAGAIN) {
        end();
      }
    }
  }

  void end() {
    if (open) {
      open = false;
      close(socket);
    }
  }

  private static native int socketpair(int family, int type, int protocol, int[] ends)
      throws LastErrorException;

  private static native NativeLong send(int socket, byte[] bytes, NativeLong length, int flags)
      throws LastErrorException;

  private static native int close(int descriptor);
}

package org.fallgate.gateway.sensor.ble;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;

/**
 * The C library's socket calls, through JNA. Neither the JDK nor junixsocket can wait on a
 * SOCK_SEQPACKET socket that another process made. The numbers are Linux's.
 */
final class Libc {
  static final int EINTR = 4;
  static final int EAGAIN = 11;
  static final short POLLIN = 1;
  static final int SHUT_RDWR = 2;

  static {
    Native.register(Libc.class, NativeLibrary.getProcess());
  }

  private Libc() {}

  static native int poll(Pointer descriptors, NativeLong count, int timeoutMs);

  static native NativeLong recv(int socket, Pointer buffer, NativeLong length, int flags);

  static native int shutdown(int socket, int how);

  static native int close(int descriptor);
}

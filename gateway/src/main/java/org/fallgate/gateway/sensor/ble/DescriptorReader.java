package org.fallgate.gateway.sensor.ble;

import java.io.FileInputStream;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import org.freedesktop.dbus.FileDescriptor;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.spi.message.AbstractInputStreamMessageReader;
import org.freedesktop.dbus.spi.message.ISocketProvider;
import org.newsclub.net.unix.AFUNIXSocketChannel;
import org.newsclub.net.unix.FileDescriptorCast;

/**
 * Reads D-Bus messages that own their file descriptors. dbus-java's own reader copies only the
 * number, while junixsocket keeps the descriptor and closes it with the bus. By then that number
 * may be another file's, such as the database's.
 */
final class DescriptorReader extends AbstractInputStreamMessageReader {
  private final AFUNIXSocketChannel socket;

  DescriptorReader(AFUNIXSocketChannel socket, ISocketProvider provider) {
    super(socket, provider);
    this.socket = socket;
  }

  @Override
  protected List<FileDescriptor> readFileDescriptors(SocketChannel same) throws DBusException {
    List<FileDescriptor> owned = new ArrayList<>();
    try {
      for (java.io.FileDescriptor received : socket.getReceivedFileDescriptors()) {
        try (FileInputStream original = new FileInputStream(received)) {
          int copy = FileDescriptorCast.duplicating(original.getFD()).as(Integer.class);
          owned.add(new FileDescriptor(copy));
        }
      }
    } catch (IOException problem) {
      throw new DBusException("a file descriptor could not be taken", problem);
    }
    return owned;
  }
}

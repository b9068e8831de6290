package org.fallgate.gateway.sensor.ble;

import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.fallgate.gateway.Daemons;
import org.freedesktop.dbus.FileDescriptor;
import org.freedesktop.dbus.connections.transports.AbstractTransport;
import org.freedesktop.dbus.connections.transports.TransportBuilder;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.DBusSignal;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MessageFactory;
import org.freedesktop.dbus.messages.MethodCall;
import org.freedesktop.dbus.messages.constants.Endian;
import org.freedesktop.dbus.spi.message.IMessageReader;
import org.freedesktop.dbus.spi.message.ISocketProvider;
import org.freedesktop.dbus.transport.junixsocket.JUnixSocketSocketProvider;
import org.jspecify.annotations.Nullable;
import org.newsclub.net.unix.AFUNIXSocketChannel;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection to a D-Bus daemon. dbus-java does the transport, the authentication and the
 * marshalling; this class only matches replies to calls. Its proxy layer is left out because it
 * runs signal handlers on a thread pool, where notifications must keep their order and be stamped
 * as they arrive, and because BlueZ's objects come and go, each of which would need a reflected
 * proxy. Any thread may send. Public for the simulator only.
 */
public final class DbusPeer implements AutoCloseable {
  /** Builds the messages to {@link #send}. */
  public static final MessageFactory MESSAGES = new MessageFactory(Endian.LITTLE);

  private static final Logger LOG = LoggerFactory.getLogger(DbusPeer.class);
  private static final String DAEMON = "org.freedesktop.DBus";
  private static final ISocketProvider SOCKETS = new JUnixSocketSocketProvider();

  /** The first connection also loads the libraries, on what may be a slow and busy machine. */
  private static final Duration OPEN_LIMIT = Duration.ofSeconds(20);

  /** Takes signals and method calls, on the reader thread, so it must not {@link #call}. */
  public interface Receiver {
    void receive(Message message) throws DBusException;
  }

  private final CompletableFuture<AFUNIXSocketChannel> channel = new CompletableFuture<>();
  private final Map<Long, CompletableFuture<Message>> pending = new ConcurrentHashMap<>();
  private final Thread reader;
  private volatile boolean closed;

  private DbusPeer(String address, Receiver receiver) {
    reader = Daemons.thread("ble-dbus", () -> read(address, receiver));
  }

  /** Connects. It fails at once where there is no bus, and in time where one hangs. */
  public static DbusPeer open(String address, Receiver receiver) throws IOException {
    DbusPeer peer = new DbusPeer(address, receiver);
    peer.reader.start();
    try {
      ReplyTimeout.await(peer.channel, OPEN_LIMIT);
      peer.callDaemon("Hello", null);
      return peer;
    } catch (IOException problem) {
      peer.close();
      throw problem;
    }
  }

  /** Calls the daemon itself. */
  public Object[] callDaemon(String method, @Nullable String signature, Object... arguments)
      throws IOException {
    return call(DAEMON, "/org/freedesktop/DBus", DAEMON, method, signature, arguments);
  }

  /**
   * Calls a method and waits; the bus starts the service if it is not running. An error reply
   * becomes an exception that starts with its name. The caller owns any descriptor in the reply.
   */
  Object[] call(
      String service,
      String path,
      String type,
      String method,
      @Nullable String signature,
      Object... arguments)
      throws IOException {
    CompletableFuture<Message> answer = new CompletableFuture<>();
    try {
      Message call =
          MESSAGES.createMethodCall(service, path, type, method, (byte) 0, signature, arguments);
      pending.put(call.getSerial(), answer);
      send(call);
      Message reply = ReplyTimeout.await(answer);
      Object[] values = reply.getParameters() == null ? new Object[0] : reply.getParameters();
      if (reply instanceof org.freedesktop.dbus.messages.Error) {
        throw new IOException(reply.getName() + (values.length > 0 ? ": " + values[0] : ""));
      }
      return values;
    } catch (DBusException malformed) {
      throw new IOException(malformed.getMessage(), malformed);
    } finally {
      pending.values().remove(answer);
    }
  }

  /**
   * Sends in one write, with one file descriptor at most; dbus-java's own writer makes a system
   * call for every field.
   */
  public synchronized void send(Message message) throws IOException {
    int size = 0;
    for (byte[] part : message.getWireData()) {
      size += part == null ? 0 : part.length;
    }
    ByteBuffer bytes = ByteBuffer.allocate(size);
    for (byte[] part : message.getWireData()) {
      if (part != null) {
        bytes.put(part);
      }
    }
    bytes.flip();
    for (FileDescriptor enclosed : message.getFiledescriptors()) {
      channel.join().setOutboundFileDescriptors(descriptor(enclosed));
    }
    while (bytes.hasRemaining()) {
      channel.join().write(bytes);
    }
  }

  boolean isOpen() {
    return !closed;
  }

  /** dbus-java gives a byte array as either an array or a list, depending on where it stands. */
  public static byte[] bytes(Object value) {
    if (value instanceof byte[] array) {
      return array;
    }
    List<?> list = (List<?>) value;
    byte[] array = new byte[list.size()];
    for (int i = 0; i < array.length; i++) {
      array[i] = (Byte) list.get(i);
    }
    return array;
  }

  private static java.io.FileDescriptor descriptor(FileDescriptor enclosed) throws IOException {
    try {
      return enclosed.toJavaFileDescriptor(SOCKETS);
    } catch (DBusException unsupported) {
      throw new IOException(unsupported.getMessage(), unsupported);
    }
  }

  private void read(String address, Receiver receiver) {
    try (AbstractTransport transport =
        TransportBuilder.create(address).configure().withAutoConnect(false).back().build()) {
      AFUNIXSocketChannel socket = (AFUNIXSocketChannel) transport.connect();
      IMessageReader messages = new DescriptorReader(socket, SOCKETS);
      channel.complete(socket);
      while (!closed) {
        Message message = messages.readMessage();
        if (message != null) {
          dispatch(message, receiver);
        }
      }
    } catch (IOException | DBusException | RuntimeException ended) {
      LOG.debug("The connection to {} ended: {}", address, ended.toString());
      channel.completeExceptionally(ended);
    } finally {
      closed = true;
      IOException lost = new IOException("the connection to D-Bus was lost");
      pending.values().forEach(answer -> answer.completeExceptionally(lost));
    }
  }

  private void dispatch(Message message, Receiver receiver) throws IOException {
    if (message instanceof DBusSignal || message instanceof MethodCall) {
      try {
        receiver.receive(message);
      } catch (DBusException | RuntimeException problem) {
        // One message must not end every wearer's stream.
        LOG.warn("Dropped a message from {}: {}", message.getPath(), problem.toString());
      }
    } else {
      CompletableFuture<Message> answer = pending.get(message.getReplySerial());
      if (answer != null && answer.complete(message)) {
        return;
      }
    }
    // A socket that came too late would keep BlueZ from handing out another.
    for (FileDescriptor unclaimed : message.getFiledescriptors()) {
      new FileInputStream(descriptor(unclaimed)).close();
    }
  }

  /** The interrupt closes the socket under the reader. */
  @Override
  public void close() {
    closed = true;
    reader.interrupt();
  }
}

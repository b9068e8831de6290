package org.fallgate.gateway.sensor.ble;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.fallgate.gateway.Daemons;
import org.fallgate.gateway.sensor.ble.TinybWire.Operation;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tinyb.BluetoothManager;

/**
 * TinyB, in a child process. TinyB joins the bus once per process, GLib ends the process when that
 * bus closes, and a fault in native code would take every resident's detection with it. Out there,
 * each of these costs a restart of the child.
 *
 * <p>TinyB connects, writes and takes the notifications. Whatever rests on the state of a device or
 * an adapter goes to BlueZ itself, since TinyB trusts its copy of BlueZ's properties. BlueZ 5.66
 * often does not announce a new connection. It also leaves Discovering true after a stop that the
 * kernel has rejected, and TinyB then skips every start and reports success.
 */
final class TinybProcess implements Radio {
  private static final Logger LOG = LoggerFactory.getLogger(TinybProcess.class);
  private static final Duration START_LIMIT = Duration.ofSeconds(30);
  private static final String STOPPED = "TinyB has stopped";

  /** TinyB's native library does not load on this machine. */
  static final class NoLibrary extends Exception {
    private static final long serialVersionUID = 1L;

    NoLibrary(String reason) {
      super(reason);
    }
  }

  private final Process child;
  private final BluezRadio bluez;
  private final PrintWriter requests;
  private final AtomicLong ids = new AtomicLong();
  private final Map<String, CompletableFuture<List<String>>> pending = new ConcurrentHashMap<>();
  private final Map<String, Listener> listeners = new ConcurrentHashMap<>();

  private TinybProcess(Process child, BluezRadio bluez) {
    this.child = child;
    this.bluez = bluez;
    this.requests = new PrintWriter(child.outputWriter(StandardCharsets.UTF_8), true);
  }

  /** Closes {@code bluez} with itself. */
  static TinybProcess start(String busAddress, BluezRadio bluez) throws BleException, NoLibrary {
    try (TinybLibraries libraries = TinybLibraries.unpack()) {
      return greet(new TinybProcess(launch(busAddress, libraries.folder()), bluez));
    }
  }

  private static TinybProcess greet(TinybProcess radio) throws BleException, NoLibrary {
    CompletableFuture<List<String>> greeting = new CompletableFuture<>();
    radio.pending.put(TinybWire.GREETING, greeting);
    Daemons.thread("ble-tinyb", radio::read).start();
    try {
      List<String> reply = ReplyTimeout.await(greeting, START_LIMIT);
      if (reply.get(1).equals(TinybWire.NO_LIBRARY)) {
        throw new NoLibrary(reply.get(2));
      }
      results(reply);
      return radio;
    } catch (BleException | NoLibrary failed) {
      radio.close();
      throw failed;
    }
  }

  private static Process launch(String busAddress, Path libraries) throws BleException {
    try {
      ProcessBuilder builder =
          new ProcessBuilder(
              Path.of(System.getProperty("java.home"), "bin", "java").toString(),
              "--enable-native-access=ALL-UNNAMED",
              "-Xmx24m",
              "-XX:+UseSerialGC",
              "-XX:TieredStopAtLevel=1",
              "-XX:-UsePerfData",
              "-XX:+SuppressFatalErrorMessage",
              "-XX:-CreateCoredumpOnCrash",
              "-Djava.library.path="
                  + libraries
                  + File.pathSeparator
                  + System.getProperty("java.library.path"),
              "-cp",
              home(TinybHost.class) + File.pathSeparator + home(BluetoothManager.class),
              TinybHost.class.getName());
      builder.environment().put("DBUS_SYSTEM_BUS_ADDRESS", busAddress);
      return builder.redirectErrorStream(true).start();
    } catch (IOException | URISyntaxException problem) {
      throw new BleException("TinyB could not be started: " + problem.getMessage());
    }
  }

  private static Path home(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  private void read() {
    try (BufferedReader lines = child.inputReader(StandardCharsets.UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        dispatch(line, System.nanoTime());
      }
    } catch (IOException ended) {
      LOG.debug("TinyB's output ended: {}", ended.getMessage());
    } finally {
      close();
      pending.values().forEach(reply -> reply.complete(List.of("", TinybWire.FAILED, STOPPED)));
    }
  }

  private void dispatch(String line, long arrivedNanos) {
    List<String> fields = TinybWire.fields(line);
    try {
      if (fields.get(0).equals(TinybWire.NOTIFICATION)) {
        Listener listener = listeners.get(fields.get(1) + fields.get(2));
        if (listener != null) {
          listener.accept(HexFormat.of().parseHex(fields.get(3)), arrivedNanos);
        }
        return;
      }
      CompletableFuture<List<String>> reply = pending.remove(fields.get(0));
      if (reply == null) {
        LOG.debug("TinyB: {}", line);
      } else {
        reply.complete(fields);
      }
    } catch (RuntimeException problem) {
      LOG.warn("Dropped a line from TinyB: {}", problem.toString());
    }
  }

  private List<String> ask(Operation operation, String... arguments) throws BleException {
    String id = String.valueOf(ids.incrementAndGet());
    CompletableFuture<List<String>> reply = new CompletableFuture<>();
    pending.put(id, reply);
    try {
      requests.println(TinybWire.line(id, operation.name(), List.of(arguments)));
      if (requests.checkError()) {
        throw new BleException(STOPPED);
      }
      return results(ReplyTimeout.await(reply));
    } finally {
      pending.remove(id);
    }
  }

  private static List<String> results(List<String> reply) throws BleException {
    if (!reply.get(1).equals(TinybWire.OK)) {
      throw new BleException(reply.get(2));
    }
    return reply.subList(2, reply.size());
  }

  /** Asked of TinyB, which can use only those that it knows. This also shows if it has hung. */
  @Override
  public List<String> adapters() throws BleException {
    return ask(Operation.ADAPTERS);
  }

  @Override
  public boolean powered(String adapter) throws BleException {
    return bluez.powered(adapter);
  }

  @Override
  public boolean speaksClassic(String adapter) throws BleException {
    return bluez.speaksClassic(adapter);
  }

  @Override
  public void power(String adapter, boolean on) throws BleException {
    bluez.power(adapter, on);
  }

  @Override
  public void discover(String adapter, boolean on) throws BleException {
    bluez.discover(adapter, on);
  }

  @Override
  public List<Device> devices() throws BleException {
    return bluez.devices();
  }

  @Override
  public Optional<Device> device(Route route) throws BleException {
    return bluez.device(route);
  }

  @Override
  public void connect(Route route) throws BleException {
    ask(Operation.CONNECT, route.toString());
  }

  @Override
  public void disconnect(Route route) throws BleException {
    listeners.keySet().removeIf(key -> key.startsWith(route.toString()));
    ask(Operation.DISCONNECT, route.toString());
  }

  @Override
  public void forget(Route route) throws BleException {
    ask(Operation.FORGET, route.toString());
  }

  @Override
  public Set<String> characteristics(Route route) throws BleException {
    return bluez.characteristics(route);
  }

  @Override
  public void subscribe(Route route, String uuid, Listener listener) throws BleException {
    listeners.put(route + uuid, listener);
    ask(Operation.SUBSCRIBE, route.toString(), uuid);
  }

  @Override
  public void write(Route route, String uuid, byte[] value) throws BleException {
    ask(Operation.WRITE, route.toString(), uuid, HexFormat.of().formatHex(value));
  }

  @Override
  public OptionalInt battery(Route route) throws BleException {
    return bluez.battery(route);
  }

  @Override
  public void close() {
    child.destroyForcibly();
    bluez.close();
  }
}

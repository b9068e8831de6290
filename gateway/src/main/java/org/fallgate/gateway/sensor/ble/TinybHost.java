package org.fallgate.gateway.sensor.ble;

import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.sensor.ble.TinybWire.Operation;

/**
 * The child process of {@link TinybProcess}. Each request gets a thread, since TinyB's calls block.
 * It ends when its input does, so it never outlives the gateway. Its class path holds only this
 * module and TinyB, so it has no logger.
 */
final class TinybHost {
  private static final OutputStream OUT = new FileOutputStream(FileDescriptor.out);

  private static final long MAX_RSS_KB = 200_000;

  private final TinybRadio radio;

  private TinybHost(TinybRadio radio) {
    this.radio = radio;
  }

  public static void main(String[] args) throws IOException {
    try {
      new TinybHost(TinybRadio.open()).serve();
    } catch (UnsatisfiedLinkError missing) {
      send(TinybWire.GREETING, TinybWire.NO_LIBRARY, List.of(String.valueOf(missing.getMessage())));
    } catch (RuntimeException failed) {
      send(TinybWire.GREETING, TinybWire.FAILED, List.of(String.valueOf(failed.getMessage())));
    } finally {
      Runtime.getRuntime().halt(0);
    }
  }

  private void serve() throws IOException {
    send(TinybWire.GREETING, TinybWire.OK, List.of());
    Executors.newSingleThreadScheduledExecutor()
        .scheduleWithFixedDelay(TinybHost::endIfBloated, 1, 1, TimeUnit.MINUTES);
    ExecutorService threads = Executors.newCachedThreadPool();
    new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
        .lines()
        .map(TinybWire::fields)
        .forEach(request -> threads.execute(() -> answer(request)));
  }

  /** TinyB never frees some of what it allocates. The gateway starts a fresh process. */
  private static void endIfBloated() {
    try {
      for (String line : Files.readAllLines(Path.of("/proc/self/status"))) {
        if (line.startsWith("VmRSS:") && Long.parseLong(line.replaceAll("\\D", "")) > MAX_RSS_KB) {
          Runtime.getRuntime().halt(0);
        }
      }
    } catch (IOException | RuntimeException unknown) {
      System.err.println("Memory use is unknown: " + unknown.getMessage());
    }
  }

  private void answer(List<String> request) {
    try {
      List<String> arguments = request.subList(2, request.size());
      send(request.get(0), TinybWire.OK, perform(Operation.valueOf(request.get(1)), arguments));
    } catch (Exception problem) { // TinyB's native code throws checked exceptions undeclared.
      send(request.get(0), TinybWire.FAILED, List.of(String.valueOf(problem.getMessage())));
    }
  }

  private List<String> perform(Operation operation, List<String> arguments) throws BleException {
    String first = arguments.isEmpty() ? "" : arguments.get(0);
    List<String> results = List.of();
    switch (operation) {
      case ADAPTERS -> results = radio.adapters();
      case CONNECT -> radio.connect(Route.parse(first));
      case DISCONNECT -> radio.disconnect(Route.parse(first));
      case FORGET -> radio.forget(Route.parse(first));
      case SUBSCRIBE -> subscribe(Route.parse(first), arguments.get(1));
      case WRITE ->
          radio.write(
              Route.parse(first), arguments.get(1), HexFormat.of().parseHex(arguments.get(2)));
    }
    return results;
  }

  private void subscribe(Route route, String uuid) throws BleException {
    String name = route.toString();
    radio.subscribe(
        route,
        uuid,
        (value, arrivedNanos) ->
            send(TinybWire.NOTIFICATION, name, List.of(uuid, HexFormat.of().formatHex(value))));
  }

  private static synchronized void send(String first, String second, List<String> rest) {
    try {
      OUT.write((TinybWire.line(first, second, rest) + "\n").getBytes(StandardCharsets.UTF_8));
    } catch (IOException gatewayGone) {
      Runtime.getRuntime().halt(0);
    }
  }
}

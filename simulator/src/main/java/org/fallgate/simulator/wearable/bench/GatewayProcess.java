package org.fallgate.simulator.wearable.bench;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * {@code fallgate run} or {@code fallgate relay} in a fresh JVM, as a user starts it. Owned by one
 * thread.
 */
final class GatewayProcess implements Closeable {
  private static final Pattern LISTENING =
      Pattern.compile("(?:Listening on|Connected to) http://[\\d.]+:(\\d+)");
  private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");
  private static final long STOP_S = 30;

  private final Process process;
  private final Thread onExit;
  private final int port;
  private final double readySeconds;

  GatewayProcess(List<String> launcher, TemporaryConfig site) throws IOException {
    this(launcher, site, "run", "--config", site.config().toString());
  }

  /** Returns once it has connected to the hub. */
  static GatewayProcess relay(
      List<String> launcher, TemporaryConfig site, int index, int hubPort, String bus)
      throws IOException {
    return new GatewayProcess(
        launcher,
        site,
        "relay",
        "--hub",
        "http://" + TemporaryConfig.ADDRESS + ":" + hubPort,
        "--token",
        TemporaryConfig.relayToken(index),
        "--bus",
        bus);
  }

  private GatewayProcess(List<String> launcher, TemporaryConfig site, String... arguments)
      throws IOException {
    List<String> command = new ArrayList<>(launcher);
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().remove("NOTIFY_SOCKET");
    builder.environment().remove("FALLGATE_LOG");
    long start = System.nanoTime();
    process = builder.start();
    // An interrupted benchmark must not leave its gateway running.
    onExit = new Thread(() -> abandon(site));
    Runtime.getRuntime().addShutdownHook(onExit);
    try {
      port = awaitPort(process.inputReader());
    } catch (IOException e) {
      close();
      throw e;
    }
    readySeconds = (System.nanoTime() - start) / 1e9;
  }

  int port() {
    return port;
  }

  /** From starting the launcher until the gateway said that it was listening. */
  double readySeconds() {
    return readySeconds;
  }

  /** Of all its threads, in user and kernel mode. */
  Duration cpu() {
    return process.info().totalCpuDuration().orElse(Duration.ZERO);
  }

  /** The most that has been resident, in millions of bytes; null where there is no /proc. */
  @Nullable Double peakResidentMb() throws IOException {
    Path status = Path.of("/proc/" + process.pid() + "/status");
    Matcher peak = PEAK.matcher(Files.exists(status) ? Files.readString(status) : "");
    return peak.find() ? Double.valueOf(Long.parseLong(peak.group(1)) * 1024 / 1e6) : null;
  }

  @Override
  public void close() {
    stop();
    Runtime.getRuntime().removeShutdownHook(onExit);
  }

  private void stop() {
    // Process.destroy would close the log's pipe under a gateway that is still writing to it.
    process.toHandle().destroy();
    process.onExit().completeOnTimeout(process, STOP_S, TimeUnit.SECONDS).join().destroyForcibly();
  }

  private void abandon(TemporaryConfig site) {
    stop();
    try {
      site.close();
    } catch (IOException e) {
      LoggerFactory.getLogger(GatewayProcess.class).debug("{} was left behind", site.folder(), e);
    }
  }

  private static int awaitPort(BufferedReader log) throws IOException {
    String last = "it said nothing";
    for (String line = log.readLine(); line != null; line = log.readLine()) {
      Matcher listening = LISTENING.matcher(line);
      if (listening.find()) {
        CompletableFuture.runAsync(() -> discard(log), work -> new Thread(work).start());
        return Integer.parseInt(listening.group(1));
      }
      last = line;
    }
    throw new IOException("the benchmark's gateway did not start: " + last);
  }

  private static void discard(BufferedReader log) {
    try {
      log.transferTo(Writer.nullWriter());
    } catch (IOException e) {
      LoggerFactory.getLogger(GatewayProcess.class).debug("The gateway's log ended", e);
    }
  }
}

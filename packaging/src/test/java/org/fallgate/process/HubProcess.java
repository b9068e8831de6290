package org.fallgate.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.gateway.Hub;

/** One run of {@code fallgate run}, with the admin token of {@link Hub}. Any thread may kill it. */
public final class HubProcess implements AutoCloseable {
  private static final Pattern LISTENING = Pattern.compile("Listening on http://[\\d.]+:(\\d+) ");

  private final Process process;
  private final Hub client;

  private HubProcess(Process process, Hub client) {
    this.process = process;
    this.client = client;
  }

  public static HubProcess start(Build build, Path config) throws IOException {
    return start(List.of(), build, config, Files.createTempFile(config.getParent(), "hub", ".log"));
  }

  /**
   * Returns once the hub listens.
   *
   * @param wrappers commands that each end by becoming the next, so that a kill meets the JVM
   */
  public static HubProcess start(List<String> wrappers, Build build, Path config, Path log)
      throws IOException {
    List<String> command = new ArrayList<>(wrappers);
    command.addAll(build.command("run", "--config", config.toString()));
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      Hub.patiently()
          .until(() -> !process.isAlive() || LISTENING.matcher(Files.readString(log)).find());
      Matcher port = LISTENING.matcher(Files.readString(log));
      assertThat(port.find()).as("The hub did not start:%n%s", Files.readString(log)).isTrue();
      return new HubProcess(process, Hub.admin(Integer.parseInt(port.group(1))));
    } catch (IOException | RuntimeException | AssertionError e) {
      process.destroyForcibly();
      throw e;
    }
  }

  public Hub client() {
    return client;
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** SIGTERM, which must end it cleanly. */
  public void stop() throws InterruptedException {
    process.destroy();
    assertThat(process.waitFor(90, TimeUnit.SECONDS)).as("the hub stops").isTrue();
    assertThat(process.exitValue()).as("the hub's exit code").isZero();
  }

  /** Sends a signal by its name, such as STOP. */
  public void signal(String name) throws IOException {
    signal(process, name);
  }

  public static void signal(Process process, String name) throws IOException {
    Process kill = new ProcessBuilder("sh", "-c", "kill -s " + name + " " + process.pid()).start();
    assertThat(kill.onExit().join().exitValue()).isZero();
  }

  /** SIGKILL. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}

package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.Hub;
import org.fallgate.process.Build;
import org.fallgate.process.HubProcess;

/** One run of {@code fallgate record}, as a process that can be sent signals. */
record RecordProcess(Process process, Path out, Path err) implements AutoCloseable {

  /**
   * Returns once it is recording.
   *
   * @param setUp shell commands to run first
   */
  static RecordProcess start(Path logs, String setUp, List<Object> args) throws IOException {
    List<String> command = new ArrayList<>(List.of("sh", "-c", setUp + "\nexec \"$@\"", "sh"));
    // A build that runs in the background hands SIGINT down as ignored.
    command.addAll(List.of("env", "--default-signal=INT,HUP"));
    command.addAll(
        Build.current().command(args.stream().map(Object::toString).toArray(String[]::new)));
    Path out = Files.createTempFile(logs, "record", ".out");
    Path err = Files.createTempFile(logs, "record", ".err");
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    Hub.patiently().until(() -> !process.isAlive() || Files.readString(err).contains("Recording "));
    assertThat(Files.readString(err)).contains("Recording ");
    return new RecordProcess(process, out, err);
  }

  void signal(String name) throws IOException {
    HubProcess.signal(process, name);
  }

  Cli end(String signal) throws IOException, InterruptedException {
    signal(signal);
    return ended();
  }

  Cli ended() throws IOException, InterruptedException {
    assertThat(process.waitFor(90, TimeUnit.SECONDS)).as("record ends").isTrue();
    return new Cli(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}

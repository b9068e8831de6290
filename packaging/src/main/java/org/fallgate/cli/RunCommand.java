package org.fallgate.cli;

import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.fallgate.cli.option.ConfigFlag;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.config.Config;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

@Command(
    name = "run",
    footer = "%nExample:%n  fallgate run --config fallgate.yaml",
    description = "Runs the gateway until it is stopped.")
final class RunCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(RunCommand.class);

  @Mixin private ConfigFlag file;

  @Override
  public Integer call() throws InterruptedException {
    Config config = file.load();
    // Not a shutdown hook, after which the exit code would be 143: being stopped is no failure.
    CountDownLatch stop = new CountDownLatch(1);
    Signals.on("TERM", stop::countDown);
    Signals.on("INT", stop::countDown);
    // Left to the JVM, a SIGHUP during the start would end the process.
    Signals.on("HUP", () -> {});
    try (Gateway gateway = Gateway.start(config)) {
      gateway.rules().follow(file.path());
      Signals.on("HUP", gateway.rules()::reload);
      // Sizes the heap to the residents now, and not seconds later in a pause that an alert meets.
      System.gc();
      String status =
          "Listening on " + gateway.url() + " for " + config.residents().size() + " resident(s)";
      LOG.info(status);
      if (config.channels().isEmpty()) {
        LOG.warn("No channel is configured, so a fall shows only on the hub itself");
      }
      new Systemd(System.getenv()).serve(status, gateway::stalls, stop);
    }
    LOG.info("Stopped");
    return ExitCode.OK;
  }
}

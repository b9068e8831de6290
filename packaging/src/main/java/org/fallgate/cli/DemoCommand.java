package org.fallgate.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.fallgate.cli.option.PlaybackFlags;
import org.fallgate.cli.option.ReadFlags;
import org.fallgate.simulator.recording.RecordingFile;
import org.fallgate.simulator.wearable.ImpactTiming;
import org.fallgate.simulator.wearable.demo.Demo;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    footer = "%nExample:%n  fallgate demo --seconds 60",
    sortOptions = false,
    description = "Runs a gateway and simulated residents who fall. Needs no set-up.")
final class DemoCommand extends Subcommand {
  private static final String LOG_LEVEL = "FALLGATE_LOG";

  enum Way {
    NETWORK,
    BLE
  }

  @Option(names = "--port", paramLabel = "N", description = "Default: 8080, or any that is free.")
  private @Nullable Integer port;

  @Option(
      names = "--transport",
      paramLabel = "network|ble",
      description = "A WebSocket (the default), or simulated Bluetooth, which needs dbus-daemon.")
  private Way transport = Way.NETWORK;

  @Option(names = "--seconds", paramLabel = "N", description = "Stop after this much motion.")
  private @Nullable Double seconds;

  @Option(
      names = "--recording",
      paramLabel = "FILE",
      description = "Play this, once, instead of synthetic motion.")
  private @Nullable Path recording;

  @Option(names = "--json", description = "Print only the alerts, one JSON object a line.")
  private boolean json;

  @Mixin private ReadFlags readFlags;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (System.getenv(LOG_LEVEL) == null) {
      // The gateway's log would repeat each alert. Logback reads this when first used.
      System.setProperty(LOG_LEVEL, "WARN");
    }
    Demo.Options options =
        new Demo.Options(
            port,
            transport == Way.BLE,
            recording == null ? null : RecordingFile.open(recording, readFlags.options()),
            PlaybackFlags.limitS(seconds));
    PrintWriter notes = json ? err() : out();
    CompletableFuture<Boolean> stop = new CompletableFuture<>();
    Signals.on("TERM", () -> stop.complete(true));
    Signals.on("INT", () -> stop.complete(true));
    try (Demo demo = Demo.start(options)) {
      stop.thenRun(demo::stop);
      notes.println("Fallgate is running at " + demo.url() + " (this machine only, so no token).");
      notes.println("Open that address in a browser for the live page.");
      notes.println(
          demo.synthetic()
              ? "A synthetic resident walks, stumbles, falls after about 8 s and gets up. On the page,"
                  + " a second calls for help after 30 s, and a third is answered but not reached."
              : "Playing " + recording + ".");
      notes.println(
          (transport == Way.BLE ? "Bluetooth is simulated on a private bus. " : "")
              + "Nothing is kept. Ctrl-C stops.");
      for (ImpactTiming timing :
          demo.play(seen -> out().println(json ? seen.json() : seen.text()))) {
        notes.println(timing.text());
      }
    }
    return ExitCode.OK;
  }
}

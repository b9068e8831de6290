package org.fallgate.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.fallgate.cli.option.PlaybackFlags;
import org.fallgate.cli.output.JsonLines;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.simulator.wearable.bench.Benchmark;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(
    name = "bench",
    footer = "%nExample:%n  fallgate bench --json",
    description = {
      "Measures throughput, latency and size, in about two minutes.",
      "Plays the recordings in $FALLGATE_DATA if that is set, and synthetic motion if not."
    })
final class BenchCommand extends Subcommand {

  @Option(names = "--json", description = "Print one JSON object.")
  private boolean json;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "throughput|home|scale|latency|ble|relay",
      description = "Measure only these parts (default: all but relay, which takes four minutes).")
  private Set<Benchmark.Part> parts = EnumSet.complementOf(EnumSet.of(Benchmark.Part.RELAY));

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How long wearers stream, for home, latency, ble and relay (default: 20).")
  private double seconds = 20;

  @Option(
      names = "--packet-ms",
      paramLabel = "MS",
      description = "The time between each live wearer's packets (default: 20).")
  private int packetMs = 20;

  @Option(
      names = "--days",
      paramLabel = "N",
      description = "Also simulate this many days, and give the heap and threads after each.")
  private double days;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PlaybackFlags.within("--seconds", seconds, 1, 86_400);
    if (packetMs < 10 || packetMs > 500 || packetMs % 10 != 0) {
      throw new BadInputException("--packet-ms: give a multiple of 10, from 10 to 500");
    }
    PlaybackFlags.within("--days", days, 0, 365);
    String data = System.getenv().getOrDefault("FALLGATE_DATA", "");
    JsonNode figures =
        new Benchmark(
                data.isEmpty() ? null : Path.of(data),
                packetMs,
                launcher(),
                step -> err().println("Measuring " + step))
            .run(parts, seconds, days);
    if (json) {
      out().println(JsonLines.line(figures));
    } else {
      figures.forEachEntry(
          (name, value) ->
              out().printf("%-31s %s%n", name, value.isTextual() ? value.asText() : value));
    }
    return ExitCode.OK;
  }

  /** The script that started this JVM, so that the gateway gets the options that a user's would. */
  private static List<String> launcher() {
    String script = System.getProperty("fallgate.launcher");
    Sources sources = Sources.installed();
    return script != null
        ? List.of(script)
        : List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Dfallgate.home=" + sources.home(),
            "-Dfallgate.cache=" + sources.cache(),
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
  }
}

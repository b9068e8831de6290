package org.fallgate.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.fallgate.cli.option.ConfigFlag;
import org.fallgate.cli.option.GatewayFlags;
import org.fallgate.cli.option.PlaybackFlags;
import org.fallgate.cli.option.SensorFlag;
import org.fallgate.cli.output.RecordProgress;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.sensor.network.RecorderMessage;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.labels.Label;
import org.fallgate.simulator.recording.labels.LabelsFile;
import org.fallgate.simulator.wearable.GatewayClient;
import org.fallgate.simulator.wearable.Site;
import org.fallgate.simulator.wearable.capture.Recorder;
import org.fallgate.simulator.wearable.capture.RecordingWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "record",
    footer =
        "%nExample:%n  fallgate record --config fallgate.yaml --resident ann --seconds 60 walk.csv",
    sortOptions = false,
    description = {
      "Writes a running gateway's samples of one resident as a recording.",
      "Detection goes on meanwhile, so a staged fall calls people as a real one does."
    })
final class RecordCommand extends Subcommand {
  @Mixin private ConfigFlag configFlag;

  @Parameters(paramLabel = "OUT.csv", description = "The recording to write.")
  private Path file;

  @Option(names = "--resident", required = true, paramLabel = "ID", description = "Whose sensor.")
  private String resident;

  @Option(
      names = "--sensor",
      paramLabel = "ID",
      description = "Which of them, if the resident has several.")
  private @Nullable String sensorName;

  @Option(
      names = "--seconds",
      required = true,
      paramLabel = "N",
      description = "For how long, by the wall clock. Ctrl-C ends it sooner.")
  private double seconds;

  @Option(names = "--force", description = "Replace OUT.csv if it is there.")
  private boolean force;

  @Option(
      names = "--kind",
      paramLabel = "fall|near_fall|daily",
      description = "What is recorded. With --subject, adds a row to the labels.csv beside it.")
  private @Nullable Kind kind;

  @Option(names = "--subject", paramLabel = "NAME", description = "Who wears the sensor.")
  private @Nullable String subject;

  @Option(names = "--activity", paramLabel = "TEXT", description = "What is done, for that row.")
  private @Nullable String activity;

  @Mixin private GatewayFlags gatewayFlags;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PlaybackFlags.within("--seconds", seconds, 0.1, RecorderMessage.MAX_SECONDS);
    if (Label.FILE_NAME.equalsIgnoreCase(String.valueOf(file.getFileName()))) {
      throw new BadInputException(file + ": that name is for a folder's labels; choose another");
    }
    Config config = configFlag.load();
    Config.Sensor sensor = sensor(config);
    Placement placement = sensor.setup().placement();
    Label label = label(placement);
    Recorder.State end;
    try (Site site = gatewayFlags.site(config)) {
      end = record(site.gateway(), sensor.id(), label);
    }
    return report(end, placement, label);
  }

  private Config.Sensor sensor(Config config) {
    Config.Resident wearer = config.resident(resident).orElse(null);
    if (wearer == null) {
      List<String> ids = config.residents().stream().map(Config.Resident::id).toList();
      throw new BadInputException(
          "--resident %s: %s has no such resident; name one of %s"
              .formatted(resident, configFlag.path(), ids));
    }
    return SensorFlag.among(wearer, sensorName);
  }

  private @Nullable Label label(Placement placement) {
    if (kind == null && subject == null && activity == null) {
      return null;
    }
    if (kind == null || subject == null) {
      throw new BadInputException("record: a row in labels.csv needs both --kind and --subject");
    }
    String name = String.valueOf(file.getFileName());
    return new Label(name, subject, kind, placement, Objects.toString(activity, ""), null);
  }

  /** Whatever can be refused is refused before anyone is told to start. */
  private Recorder.State record(GatewayClient gateway, SensorId sensor, @Nullable Label label)
      throws IOException, InterruptedException {
    requireResident(gateway.status());
    Duration length = Duration.ofMillis(Math.round(seconds * 1000));
    Recorder recorder = new Recorder(gateway, sensor, length);
    String opening = "Recording %s to %s; Ctrl-C ends it early".formatted(sensor, file);
    try (RecordingWriter writer = RecordingWriter.open(file, force);
        RecordProgress progress =
            new RecordProgress(err(), System.console() != null, length, opening)) {
      if (label != null) {
        LabelsFile.checkAppend(folder(), label);
      }
      // HUP is what a dropped SSH session sends.
      List.of("INT", "TERM", "HUP").forEach(signal -> Signals.on(signal, recorder::stop));
      return recorder.run(writer, progress);
    }
  }

  private void requireResident(JsonNode status) {
    List<String> ids = new ArrayList<>();
    status.path("residents").forEach(it -> ids.add(it.path("id").asText()));
    if (!ids.contains(resident)) {
      throw new BadInputException(
          "--resident %s: the running gateway has only %s; see in its log whether it took up %s"
              .formatted(resident, ids, configFlag.path()));
    }
  }

  private int report(Recorder.State end, Placement placement, @Nullable Label label) {
    if (end.failure() != null) {
      err().println("fallgate: the recording ended early: " + end.failure());
    }
    if (end.dropped() > 0) {
      err()
          .printf(
              "The gateway dropped %s samples that were not finite, out of order or too many for"
                  + " it; the file leaves them out too%n",
              end.dropped());
    }
    if (end.samples() == 0) {
      err().println(end.failure() == null ? silence(end) : "Nothing was recorded");
      return ExitCode.SOFTWARE;
    }
    if (end.missed() > 0) {
      err()
          .printf(
              "fallgate: missed %s samples, which came faster than they could be written, so the"
                  + " file has gaps; record again to a faster disk%n",
              end.missed());
    }
    out()
        .printf(
            Locale.ROOT,
            "%s: %d samples, recorded in %.1f s%s%n",
            file,
            end.samples(),
            end.elapsed().toMillis() / 1000.0,
            placement == Placement.WAIST
                ? ""
                : "; replay it with --placement " + Json.word(placement));
    boolean whole = end.failure() == null && end.missed() == 0;
    boolean labelled = label == null || append(label, whole);
    return whole && labelled ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private String silence(Recorder.State end) {
    String why =
        end.warning() != null
            ? end.warning()
            : "its link is '%s'; check that it is switched on and sending".formatted(end.link());
    return "fallgate: no samples came from the sensor of %s, so nothing was written: %s"
        .formatted(resident, why);
  }

  /** A file that may lack the fall would be scored as a fall that was missed. */
  private boolean append(Label label, boolean whole) {
    String why = "the recording is incomplete";
    if (whole) {
      try {
        LabelsFile.append(folder(), label);
        out().println("Listed in " + file.resolveSibling(Label.FILE_NAME));
        return true;
      } catch (IOException | BadInputException e) {
        why = String.valueOf(e.getMessage());
      }
    }
    err()
        .printf(
            "No row was added to labels.csv (%s). To keep it, add file %s, subject %s, kind %s and"
                + " placement %s%n",
            why,
            label.file(),
            label.subject(),
            Json.word(label.kind()),
            Json.word(label.placement()));
    return false;
  }

  private Path folder() {
    return file.toAbsolutePath().resolveSibling("");
  }
}

package org.fallgate.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.cli.option.GatewayFlags;
import org.fallgate.cli.option.PlaybackFlags;
import org.fallgate.cli.option.ReadFlags;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.simulator.recording.RecordingFile;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.fallgate.simulator.wearable.ImpactTiming;
import org.fallgate.simulator.wearable.MotionSource;
import org.fallgate.simulator.wearable.Playback;
import org.fallgate.simulator.wearable.Simulation;
import org.fallgate.simulator.wearable.Site;
import org.fallgate.simulator.wearable.TestVerdicts;
import org.fallgate.simulator.wearable.Transport;
import org.fallgate.simulator.wearable.Wearable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "simulate",
    footer = "%nExample:%n  fallgate simulate --config fallgate.yaml --scenario fall",
    sortOptions = false,
    description = {
      "Streams recordings or synthetic motion to a running gateway, as wearables would.",
      "The gateway opens incidents and calls people as for a real fall. Each incident gets the verdict 'test', which keeps it out of the figures."
    })
final class SimulateCommand extends Subcommand {
  private static final Duration LINGER = Duration.ofSeconds(2);

  @Parameters(paramLabel = "FILE", description = "Recordings, dealt out to the wearables in turn.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--scenario",
      paramLabel = "SCRIPT",
      description =
          "Synthetic motion instead of a file: fall, stumble, daily, demo, or steps such as"
              + " walk:5,fall:30,get-up.")
  private @Nullable String scenario;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The gateway's config, for its address, tokens, broker and sensors.")
  private @Nullable Path config;

  @Mixin private GatewayFlags gatewayFlags;

  @Option(
      names = "--transport",
      paramLabel = "http|websocket|mqtt|ble",
      description = "Use only residents whose sensor takes this (default: each one's own).")
  private @Nullable Transport transport;

  @Option(
      names = "--resident",
      paramLabel = "ID",
      split = ",",
      description = "Whom to play (default: the first that the gateway lists).")
  private List<String> residents = new ArrayList<>();

  @Option(
      names = "--sensor",
      paramLabel = "ID",
      description = "Which of their sensors to be (default: each one's first).")
  private @Nullable String sensor;

  @Option(names = "--wearables", paramLabel = "N", description = "How many (default: one a file).")
  private @Nullable Integer wearables;

  @Option(
      names = "--walk",
      paramLabel = "BUS",
      split = ",",
      description =
          "Walk Bluetooth sensors from the hub to the relays that use these buses, and round again.")
  private List<String> relayBuses = List.of();

  @Option(
      names = "--stay",
      paramLabel = "SECONDS",
      description = "How long they stay at each radio (default: 15).")
  private double stay = 15;

  @Option(names = "--seed", description = "For motion, loss and delays (default: 1).")
  private long seed = 1;

  @Option(names = "--json", description = "Print one JSON object a line.")
  private boolean json;

  @Mixin private PlaybackFlags playbackFlags;
  @Mixin private ReadFlags readFlags;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Playback playback = playbackFlags.playback();
    List<MotionSource> motions = motions(playback);
    try (Site site = gatewayFlags.site(config == null ? null : ConfigFile.load(config))) {
      site.walk(
          relayBuses,
          Duration.ofMillis(Math.round(1000 * PlaybackFlags.within("--stay", stay, 1, 86_400))));
      List<Wearable> fleet = new ArrayList<>();
      for (SensorId id :
          site.sensors(
              residents,
              sensor,
              motions.size(),
              relayBuses.isEmpty() ? transport : Transport.BLE)) {
        int index = fleet.size();
        fleet.add(
            new Wearable(
                id.resident(),
                motions.get(index),
                site.link(id, transport, playback.speed()),
                playback,
                seed + index));
      }
      try (TestVerdicts verdicts = new TestVerdicts(site.gateway());
          Simulation simulation =
              new Simulation(
                  site.gateway(),
                  fleet,
                  verdicts.andThen(seen -> out().println(json ? seen.json() : seen.text())))) {
        simulation.run(LINGER);
        report(simulation);
        return simulation.counts().failed() == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
      }
    }
  }

  /** One for each wearable. */
  private List<MotionSource> motions(Playback playback) {
    if (files.isEmpty() == (scenario == null)) {
      throw new BadInputException(
          "simulate: name either recordings or a scenario, such as '--scenario fall'");
    }
    int usual = residents.isEmpty() ? Math.max(1, files.size()) : residents.size();
    int count =
        wearables == null ? usual : (int) PlaybackFlags.within("--wearables", wearables, 1, 1000);
    if (count < files.size()) {
      throw new BadInputException(
          "simulate: each wearable plays one file; name fewer files, or more wearables");
    }
    List<MotionSource> motions = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      if (scenario != null) {
        List<Step> script = Step.parse(scenario);
        motions.add(
            MotionSource.of(
                Double.isFinite(playback.limitS())
                    ? Scenario.endless(script, Scenario.USUAL_RATE_HZ, seed + i)
                    : Scenario.once(script, Scenario.USUAL_RATE_HZ, seed + i)));
      } else if (i < files.size()) {
        motions.add(MotionSource.of(RecordingFile.open(files.get(i), readFlags.options())));
      } else {
        motions.add(motions.get(i % files.size()));
      }
    }
    return motions;
  }

  private void report(Simulation simulation) {
    for (ImpactTiming timing : simulation.impactTimings()) {
      out().println(json ? typed("impact", timing) : timing.text());
    }
    Wearable.Counts counts = simulation.counts();
    out()
        .println(
            json
                ? typed("summary", counts)
                : "Samples: %d sent, %d lost on purpose, %d not delivered"
                    .formatted(counts.sent(), counts.withheld(), counts.failed()));
  }

  private static ObjectNode typed(String type, Object fields) {
    return Json.object().put("type", type).setAll(Json.<ObjectNode>tree(fields));
  }
}

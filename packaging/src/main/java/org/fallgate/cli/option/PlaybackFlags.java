package org.fallgate.cli.option;

import org.fallgate.gateway.BadInputException;
import org.fallgate.rules.Threshold;
import org.fallgate.simulator.wearable.Impairments;
import org.fallgate.simulator.wearable.Playback;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how simulated wearables send. */
public final class PlaybackFlags {
  @Option(names = "--speed", paramLabel = "X", description = "Times real speed (default: 1).")
  private double speed = 1;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "Stop after this much motion; a scenario repeats until then.")
  private @Nullable Double seconds;

  @Option(
      names = "--packet-ms",
      paramLabel = "MS",
      description = "Time between packets (default: 20).")
  private double packetMs = Playback.USUAL_PACKET_MS;

  @Option(names = "--loss", paramLabel = "SHARE", description = "Share of packets lost, 0 to 1.")
  private double lossShare;

  @Option(
      names = "--jitter-ms",
      paramLabel = "MS",
      description = "Delay each packet by up to this.")
  private double jitterMs;

  @Option(
      names = "--bursts",
      paramLabel = "N",
      description = "Times a minute that packets are held back, then sent at once.")
  private double burstsPerMinute;

  @Option(names = "--burst-ms", paramLabel = "MS", description = "How long (default: 500).")
  private double burstMs = 500;

  @Option(
      names = "--dropouts",
      paramLabel = "N",
      description = "Times a minute that everything is lost for a while.")
  private double dropoutsPerMinute;

  @Option(names = "--dropout-ms", paramLabel = "MS", description = "How long (default: 3000).")
  private double dropoutMs = 3000;

  public Playback playback() {
    return new Playback(
        within("--speed", speed, 0.01, 10_000),
        limitS(seconds),
        within("--packet-ms", packetMs, 1, 10_000),
        new Impairments(
            within("--loss", lossShare, 0, 1),
            within("--jitter-ms", jitterMs, 0, 60_000),
            within("--bursts", burstsPerMinute, 0, 600),
            within("--burst-ms", burstMs, 0, 60_000),
            within("--dropouts", dropoutsPerMinute, 0, 600),
            within("--dropout-ms", dropoutMs, 0, 3_600_000)));
  }

  /** The value of {@code --seconds}; infinite when it was not given. */
  public static double limitS(@Nullable Double seconds) {
    return seconds == null ? Double.POSITIVE_INFINITY : within("--seconds", seconds, 0, 1e8);
  }

  public static double within(String option, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new BadInputException(
          "%s: give a number from %s to %s"
              .formatted(option, Threshold.plain(least), Threshold.plain(most)));
    }
    return value;
  }
}

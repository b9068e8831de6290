package org.fallgate.simulator.wearable.capture;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.sensor.network.RecorderMessage;
import org.fallgate.simulator.wearable.GatewayClient;
import org.fallgate.simulator.wearable.SampleFeed;
import org.jspecify.annotations.Nullable;

/** Copies one sensor's samples from a gateway into a file, once. */
public final class Recorder {
  private static final Duration POLL = Duration.ofMillis(100);

  /**
   * The gateway speaks every second. Polls are counted instead of time, so that a recorder which
   * was itself suspended does not blame the gateway.
   */
  private static final int MOST_EMPTY_POLLS = 150;

  /**
   * How far a recording has got.
   *
   * @param samples how many the file holds
   * @param missed samples that detection used, and for which this recorder was too slow
   * @param dropped samples that the sensor sent, and detection did not use
   * @param warning why detection cannot use what the sensor sends; null when it can
   * @param failure why the recording ended early, and what to do; null unless it did
   */
  public record State(
      Duration elapsed,
      long samples,
      long missed,
      long dropped,
      String link,
      @Nullable String warning,
      @Nullable String failure) {}

  private final GatewayClient gateway;
  private final SensorId sensor;
  private final Duration length;
  private volatile boolean stopping;
  private RecorderMessage newest = new RecorderMessage(List.of(), 0, 0, "unknown", null, null);
  private long startNanos;

  public Recorder(GatewayClient gateway, SensorId sensor, Duration length) {
    this.gateway = gateway;
    this.sensor = sensor;
    this.length = length;
  }

  /** Ends the recording early, with every sample that has reached the gateway. */
  public void stop() {
    stopping = true;
  }

  /**
   * @param progress first hears when no later sample can be left out, and then at each message
   * @throws IOException if the recording could not start; a later failure is in the result
   */
  public State run(RecordingWriter file, Consumer<State> progress)
      throws IOException, InterruptedException {
    // The gateway keeps the time, so that it holds even if this process is suspended.
    long wholeSeconds = length.plusNanos(999_999_999).toSeconds();
    try (SampleFeed stream = new SampleFeed(gateway, sensor, wholeSeconds)) {
      startNanos = System.nanoTime();
      try {
        copy(stream, file, progress);
        return state(file, null);
      } catch (IOException e) {
        return state(file, String.valueOf(e.getMessage()));
      }
    }
  }

  private void copy(SampleFeed stream, RecordingWriter file, Consumer<State> progress)
      throws IOException, InterruptedException {
    boolean endRequested = false;
    int emptyPolls = 0;
    while (newest.end() == null) {
      if (!endRequested && (stopping || fractionIsUp())) {
        endRequested = true;
        stream.requestEnd();
      }
      RecorderMessage message = stream.next(POLL).orElse(null);
      if (message != null) {
        emptyPolls = 0;
        newest = message;
        file.write(message.samples());
        progress.accept(state(file, null));
      } else if (++emptyPolls == MOST_EMPTY_POLLS) {
        throw new IOException("the gateway has stopped answering; see its log, and record again");
      }
    }
    if (newest.end() == RecorderMessage.End.REMOVED) {
      throw new IOException(
          sensor + " was removed from the gateway's config; put it back to record again");
    }
  }

  /** The gateway counts in whole seconds. */
  private boolean fractionIsUp() {
    return length.toNanosPart() > 0 && elapsed().equals(length);
  }

  private Duration elapsed() {
    return Duration.ofNanos(Math.min(System.nanoTime() - startNanos, length.toNanos()));
  }

  private State state(RecordingWriter file, @Nullable String failure) {
    return new State(
        elapsed(),
        file.rows(),
        newest.missed(),
        newest.dropped(),
        newest.link(),
        newest.warning(),
        failure);
  }
}

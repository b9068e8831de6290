package org.fallgate.gateway.sensor.network;

import java.util.List;
import org.fallgate.gateway.detection.live.SampleTap;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/**
 * What the hub sends to a recorder, as JSON. The counts are those of a {@link SampleTap.Batch}.
 *
 * @param samples rows as a sensor sends them, with nothing rounded
 * @param warning why detection cannot use what the sensor sends; null when it can
 * @param end null in every message but the last
 */
public record RecorderMessage(
    List<double[]> samples,
    long missed,
    long dropped,
    String link,
    @Nullable String warning,
    @Nullable End end) {

  /** The longest stream that a recorder may ask for: a week. */
  public static final int MAX_SECONDS = 7 * 86_400;

  public enum End {
    /** The time is up, or the recorder asked. */
    DONE,
    /** The resident has left the config. */
    REMOVED
  }

  public static RecorderMessage of(SampleTap.Batch batch, @Nullable End end) {
    List<double[]> rows = batch.samples().stream().map(Sample::row).toList();
    return new RecorderMessage(
        rows, batch.missed(), batch.dropped(), batch.link(), batch.problem(), end);
  }
}

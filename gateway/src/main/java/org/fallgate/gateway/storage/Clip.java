package org.fallgate.gateway.storage;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleBytes;
import org.jspecify.annotations.Nullable;

/** Motion around an incident, on the wearer's clock: the same as the alert's {@code t}. */
public record Clip(List<Sample> samples) {

  static Clip decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    List<Sample> samples = new ArrayList<>();
    while (in.remaining() >= SampleBytes.SIZE) {
      samples.add(SampleBytes.read(in));
    }
    return new Clip(samples);
  }

  byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(samples.size() * SampleBytes.SIZE);
    samples.forEach(it -> SampleBytes.write(it, out));
    return out.array();
  }

  /**
   * Plays it to a fresh wearer, whose clock starts at its first sample. One that ends with the
   * sample on which its alert was decided is followed by the silence that raised that alert.
   */
  public void playTo(Pipeline pipeline, @Nullable Decision raised) {
    samples.forEach(pipeline::accept);
    if (raised != null
        && !samples.isEmpty()
        && samples.get(samples.size() - 1).t() <= raised.t() + 0.001) {
      pipeline.quietFor(Pipeline.SILENCE_S + 1);
    }
  }

  /** Rows as the samples route takes them. */
  public ArrayNode rows() {
    boolean gyroscope = hasGyroscope();
    ArrayNode rows = Json.array();
    for (Sample s : samples) {
      ArrayNode row = rows.addArray().add(Math.round(s.t() * 1e6) / 1e6);
      row.add((float) s.ax()).add((float) s.ay()).add((float) s.az());
      if (gyroscope) {
        row.add((float) s.gx()).add((float) s.gy()).add((float) s.gz());
      }
    }
    return rows;
  }

  /** A recording that {@code replay} reads. It holds only numbers, so no name can be a formula. */
  public String csv() {
    StringBuilder csv =
        new StringBuilder(hasGyroscope() ? "t,ax,ay,az,gx,gy,gz\n" : "t,ax,ay,az\n");
    rows()
        .forEach(
            row ->
                csv.append(
                    StreamSupport.stream(row.spliterator(), false)
                        .map(number -> number.asText())
                        .collect(Collectors.joining(",", "", "\n"))));
    return csv.toString();
  }

  private boolean hasGyroscope() {
    return samples.stream().anyMatch(Sample::hasGyro);
  }
}

package org.fallgate.simulator.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.sensor.Sample;
import org.fallgate.simulator.recording.ReadOptions;
import org.fallgate.simulator.recording.Recordings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingWriterTest {
  @TempDir Path folder;

  @Test
  void aGyroscopeThatComesAndGoesReadsBackAsItWasSent() throws IOException {
    Path file = folder.resolve("out.csv");
    try (RecordingWriter writer = RecordingWriter.open(file, false)) {
      writer.write(List.of(new double[] {0, 1e-7, -1, 0.1 + 0.2}));
      assertThat(file).hasContent("t,ax,ay,az\n0.0,1.0E-7,-1.0,0.30000000000000004");
      writer.write(List.of(new double[] {0.01, 0, -1, 0, 1, 2, 3}));
      writer.write(List.of(new double[] {0.02, 0, -1, 0}));
      assertThat(writer.rows()).isEqualTo(3);
    }
    List<Sample> read = new ArrayList<>();
    Recordings.stream(file, ReadOptions.DEFAULT, read::add);
    assertThat(read)
        .containsExactly(
            Sample.of(0, 1e-7, -1, 0.1 + 0.2),
            Sample.of(0.01, 0, -1, 0, 1, 2, 3),
            Sample.of(0.02, 0, -1, 0));
    assertThat(folder.toFile().list()).containsExactly("out.csv");
  }
}

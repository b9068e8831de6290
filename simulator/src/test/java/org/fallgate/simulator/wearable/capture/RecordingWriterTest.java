package org.fallgate.simulator.wearable.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.RecordingFile;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.labels.Label;
import org.fallgate.simulator.recording.labels.LabelsFile;
import org.fallgate.simulator.recording.option.ReadOptions;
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
    RecordingFile.open(file, ReadOptions.DEFAULT).stream(read::add);
    assertThat(read)
        .containsExactly(
            Sample.of(0, 1e-7, -1, 0.1 + 0.2),
            Sample.of(0.01, 0, -1, 0, 1, 2, 3),
            Sample.of(0.02, 0, -1, 0));
    assertThat(folder.toFile().list()).containsExactly("out.csv");
  }

  private static String mode(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }

  @Test
  void aRecordingAndItsNewFoldersAreOnlyForTheirOwner() throws IOException {
    Path file = folder.resolve("takes/ann/out.csv");
    try (RecordingWriter writer = RecordingWriter.open(file, false)) {
      assertThat(mode(file)).isEqualTo("rw-------");
      writer.write(List.of(new double[] {0, 0, -1, 0}));
      writer.write(List.of(new double[] {0.01, 0, -1, 0, 1, 2, 3}));
    }
    assertThat(mode(file)).isEqualTo("rw-------");
    assertThat(mode(folder.resolve("takes"))).isEqualTo("rwx------");
    assertThat(mode(folder.resolve("takes/ann"))).isEqualTo("rwx------");
  }

  @Test
  void soIsOneThatReplacesAFileWhichAllCouldRead() throws IOException {
    Path file = Files.writeString(folder.resolve("out.csv"), "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
    try (RecordingWriter writer = RecordingWriter.open(file, true)) {
      writer.write(List.of(new double[] {0, 0, -1, 0}));
    }
    assertThat(mode(file)).isEqualTo("rw-------");
  }

  @Test
  void soAreTheLabelsBesideIt() throws IOException {
    LabelsFile.append(folder, new Label("out.csv", "ann", Kind.DAILY, Placement.WAIST, "", null));
    assertThat(mode(folder.resolve("labels.csv"))).isEqualTo("rw-------");
  }
}

package org.fallgate.simulator.recording.labels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.simulator.recording.dataset.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelsAppendTest {
  private static final Label FALL = new Label("b.csv", "Zoë", Kind.FALL, Placement.CHEST, "", 1.25);

  @TempDir Path folder;

  @Test
  void theFirstRowStartsTheFile() throws IOException {
    Label daily = new Label("a, 2.csv", "P1", Kind.DAILY, Placement.WAIST, "tea \"break\"", null);
    LabelsFile.append(folder, daily);
    LabelsFile.append(folder, FALL);

    assertThat(labels("labels.csv")).containsExactly(daily, FALL);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "windows-1252,false",
    "UTF-16LE,true",
    "UTF-16BE,false",
    "UTF-32LE,true"
  })
  void aRowTakesTheFilesEncodingSeparatorAndOrder(String encoding, boolean marked)
      throws IOException {
    Charset charset = Charset.forName(encoding);
    String before =
        (marked ? "\uFEFF" : "")
            + "sep=;\r\nKind;Note;Impact (s);File;Subject;Placement\r\n"
            + "fall;\"café\nhard\";2,5;a.csv;P1;waist";
    Path file = Files.write(folder.resolve("Labels.CSV"), before.getBytes(charset));

    LabelsFile.append(folder, FALL);

    assertThat(file)
        .hasBinaryContent((before + "\r\nfall;;1,250;b.csv;Zoë;chest\r\n").getBytes(charset));
    assertThat(labels("Labels.CSV")).hasSize(2).endsWith(FALL);
  }

  @Test
  void theRowOfTheSameRecordingIsReplacedAndKeepsItsNotes() throws IOException {
    String header = "Ward 2\n\nfile\tsubject\tkind\tplacement\timpact_s\trate\tnote\n";
    String other = "\n# later\nc.csv\tP1\tfall\twaist\t3.5\n";
    Path file =
        Files.writeString(
            folder.resolve("labels.csv"),
            header
                + ".\\b.csv\tP1\tdaily\twaist\t\t50\t\"on\nthe mat\"\n"
                + other
                + "b.csv\tP1\tdaily\tpocket\n");

    LabelsFile.append(folder, FALL);

    assertThat(file)
        .hasContent(header + "b.csv\tZoë\tfall\tchest\t1.250\t\t\"on\nthe mat\"\n" + other);
  }

  @Test
  void aValueThatHasNoColumnGetsOne() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("labels.csv"), "file,subject,kind,placement\na.csv,P1,daily,waist\n");

    LabelsFile.append(folder, FALL);

    assertThat(Files.readString(file)).startsWith("file,subject,kind,placement,impact_s\na.csv,");
    assertThat(labels("labels.csv")).hasSize(2).endsWith(FALL);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"file,kind,placement|'subject'", "file,subject,kind,placement,café|CSV UTF-8"})
  void aFileThatCannotTakeTheRowIsLeftAsItWas(String header, String message) throws IOException {
    byte[] before = (header + "\n").getBytes(StandardCharsets.ISO_8859_1);
    Path file = Files.write(folder.resolve("labels.csv"), before);
    Label label = new Label("b.csv", "Ж", Kind.DAILY, Placement.WAIST, "", null);

    assertThatThrownBy(() -> LabelsFile.append(folder, label))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
    assertThat(file).hasBinaryContent(before);
  }

  private List<Label> labels(String name) {
    List<Label> labels = new ArrayList<>();
    LabelsFile.read(
        folder.resolve(name),
        row -> labels.add(row.label()),
        bad -> {
          throw bad;
        });
    return labels;
  }

  @Test
  void aFileInAnUnknownCodePageIsLeftAsItWas() throws IOException {
    byte[] before =
        "file,subject,kind,placement\na.csv,Šťastný,daily,waist\n".getBytes("windows-1250");
    Path file = Files.write(folder.resolve("labels.csv"), before);

    assertThatThrownBy(() -> LabelsFile.append(folder, FALL)).hasMessageContaining("CSV UTF-8");
    assertThat(file).hasBinaryContent(before);
  }
}

package org.fallgate.simulator.recording.labels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.simulator.recording.Exports;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.dataset.Trial;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabelledFolderTest {
  private static final String HEADER = "file,subject,kind,placement,activity,impact_s\n";

  @TempDir Path root;
  private Path folder;
  private final List<String> badRows = new ArrayList<>();

  @BeforeEach
  void twoRecordingsWithTheirPeakAtTwoSeconds() throws IOException {
    folder = root.resolve("ward");
    Files.createDirectories(folder.resolve("more"));
    StringBuilder csv = new StringBuilder("t,ax,ay,az\n");
    for (int i = 0; i < 200; i++) {
      csv.append(i / 50.0).append(i == 100 ? ",0,0,4\n" : ",0,0,1\n");
    }
    Files.writeString(folder.resolve("a.csv"), csv);
    Files.writeString(folder.resolve("more/b.csv"), csv);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        HEADER + "a.csv,P1,fall,chest,,1.5\nmore/b.csv,P2,near_fall,waist,,\n",
        "\uFEFFsep=;\r\nFile;Subject;Kind;Placement;Impact (s)\r\na.csv;P1;Fall;Chest;1,5\r\n;;;;\r\n"
            + "more\\b.csv;P2;Near-fall;Waist;\r\n",
        "Our trials\n\nkind\tnotes\tplacement\tfile name\tsubject\timpact_s\n"
            + "FALL\thard, loud\tchest\t a.csv \tP1\t1.5 s\n# later\nnear fall\t\twaist\t./more/b.csv\tP2",
        "\"file\", \"subject\", \"kind\", \"placement\", \"impact_s\",\r"
            + "\"a.csv\", \"P1\", \"fall\", \"chest\", \"1.5\",\rmore/b.csv, P2, near_fall, waist, N/A,\r"
      })
  void labelsAreReadHoweverTheyWereSaved(String text) throws IOException {
    for (var charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
      Files.writeString(folder.resolve("labels.csv"), text, charset);
      List<Trial> trials = find(folder);

      assertThat(badRows).isEmpty();
      assertThat(trials)
          .extracting(Trial::dataset, Trial::subject, Trial::kind, Trial::placement)
          .containsExactly(
              tuple("ward", "P1", Kind.FALL, Placement.CHEST),
              tuple("ward", "P2", Kind.NEAR_FALL, Placement.WAIST));
      assertThat(trials.get(0).load().impactT()).isEqualTo(1.5);
    }
  }

  @Test
  void aFallWithNoTimeHasItsImpactAtTheLargestAcceleration() throws IOException {
    assertThat(labelled("a.csv,P1,fall,waist,,").get(0).load().impactT())
        .isCloseTo(2, within(1e-6));
  }

  @Test
  void eachBadRowIsReportedByItsLineAndTheOthersAreKept() throws IOException {
    List<Trial> trials =
        labelled(
            "gone.csv,P1,fall,waist,,",
            "a.csv,P1,tumble,waist,,",
            "a.csv,P1,fall,wrist,,",
            "a.csv,,fall,waist,,",
            "a.csv,P1,fall,waist,,soon",
            "a.csv,P1,fall,waist,,1,5",
            "a.csv,P1,daily,waist,,",
            "a.csv,P1,fall,waist,,");

    assertThat(trials).extracting(Trial::kind).containsExactly(Kind.DAILY);
    assertThat(badRows)
        .satisfiesExactly(
            it -> assertThat(it).contains("labels.csv:2:", "no file 'gone.csv'"),
            it -> assertThat(it).contains(":3:", "'tumble'", "fall, near_fall, daily"),
            it -> assertThat(it).contains(":4:", "'wrist'", "chest"),
            it -> assertThat(it).contains(":5:", "subject is empty"),
            it -> assertThat(it).contains(":6:", "'soon' is not a number"),
            it -> assertThat(it).contains(":7:", "more cells"),
            it -> assertThat(it).contains(":9:", "listed already", "labels.csv:8"));
  }

  @Test
  void anImpactAfterTheEndIsRefusedWithItsRow() throws IOException {
    Trial trial = labelled("a.csv,P1,fall,waist,,2000").get(0);

    assertThatThrownBy(trial::load).hasMessageContainingAll("labels.csv:2:", "lasts 4 s");
  }

  @Test
  void aRefusedRecordingNamesItsRowAndTheColumnThatSettlesIt() throws IOException {
    Files.writeString(
        folder.resolve("weak.csv"),
        "t,ax,ay,az\n" + Exports.rows(i -> i / 50.0 + "," + Exports.acc(i, 0.25)));

    assertThatThrownBy(labelled("weak.csv,P1,daily,waist,,").get(0)::load)
        .hasMessageContainingAll("labels.csv:2:", "weak.csv", "yes in a column 'gravity_included'")
        .hasMessageNotContaining("--");

    Files.writeString(
        folder.resolve("labels.csv"),
        "file,subject,kind,placement,Gravity included\nweak.csv,P1,daily,waist,TRUE\n");
    assertThat(find(folder).get(0).load().samples()).hasSize(Exports.ROWS);
  }

  @Test
  void aRowSettlesWhatItsRecordingLeavesOpen() throws IOException {
    Files.writeString(
        folder.resolve("raw.csv"), Exports.rows(i -> "arm,0,0,256\nhip," + Exports.acc(i, 256)));
    Files.writeString(
        folder.resolve("labels.csv"),
        """
        file,subject,kind,placement,rate,columns,device,accel_scale
        raw.csv,P1,daily,waist,50 Hz,device ax ay az,hip,256
        raw.csv,P2,daily,waist,fast,"device,ax,ay,az",arm,256
        """);

    List<Trial> trials = find(folder);

    assertThat(trials).hasSize(1);
    Exports.assertSame(trials.get(0).load().samples(), Exports.WITHOUT_GYROSCOPE);
    assertThat(badRows).singleElement().asString().contains("labels.csv:3: rate: give the samples");
  }

  @Test
  void aSubjectIsOneHoweverItsAccentsAndSpacesAreStored() throws IOException {
    assertThat(
            labelled(
                ",,,,,s", "a.csv,Zoe\u0308\u00A0B,ｆａｌｌ,waist,,１", "more/b.csv,Zoë B,daily,waist,,"))
        .extracting(Trial::subject)
        .containsExactly("Zoë B", "Zoë B");
    assertThat(badRows).isEmpty();
  }

  @Test
  void aMissingColumnIsNamed() throws IOException {
    Files.writeString(folder.resolve("labels.csv"), "file,kind,placement\na.csv,fall,waist\n");

    assertThatThrownBy(() -> find(folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("labels.csv:1:", "'subject'");
  }

  @Test
  void aLabelledFolderIsFoundBelowAnotherAndOnlyItsLabelsCount() throws IOException {
    Files.writeString(folder.resolve("acc_exp01_user01.txt"), "0 0 1\n");
    Files.writeString(root.resolve("acc_exp02_user01.txt"), "0 0 1\n");
    labelled("a.csv,P1,daily,waist,,");

    assertThat(find(root)).extracting(Trial::dataset).containsExactly("hapt", "ward");
  }

  @Test
  void whatIsWrittenIsReadBack() throws IOException {
    Label label = new Label("a.csv", "Room \"1\", east", Kind.FALL, Placement.POCKET, "trip", 1.25);
    LabelsFile.write(folder, List.of(label));

    List<Label> read = new ArrayList<>();
    LabelsFile.read(folder.resolve("labels.csv"), row -> read.add(row.label()), bad -> {});
    assertThat(read).containsExactly(label);
  }

  private List<Trial> labelled(String... rows) throws IOException {
    Files.writeString(folder.resolve("labels.csv"), HEADER + String.join("\n", rows));
    return find(folder);
  }

  private List<Trial> find(Path under) {
    return Trials.find(under, problem -> badRows.add(problem.getMessage()));
  }
}

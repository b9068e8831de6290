package org.fallgate.simulator.recording.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.signal.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The small files here are made up; only their layouts are the published ones. */
class DatasetsTest {
  private static final String UMAFALL =
      "UMAFall_Subject_01_Fall_forwardFall_1_2016-01-01_10-00-00.csv";
  private static final String UMAFALL_HEADER =
      "% Age: 67  \n%AA:BB; 3; WAIST; SensorTag \n\n% TimeStamp; Sample No; X-Axis;\n";

  @TempDir Path dir;

  @Test
  void sisFallTakesItsImpactFromWithinTheFallLabelAndItsSubjectFromTheFolder() throws IOException {
    String rows = "900,0,0,0,0,0,0,0,0;\r\n 512,0,0,0,0,-16384,0,0,0;\r\n256,0,0,0,0,0,0,0,0;\r\n";
    write("SisFall_dataset/SA15/F01_SE15_R01.txt", rows);
    write("SisFall_enhanced/SA15/F01_SE15_R01.txt", "0\n2\n");
    assertThat(Datasets.find(dir))
        .extracting(Trial::subject, Trial::activity, Trial::kind, Trial::ageGroup)
        .containsExactly(tuple("SA15", "F01", Kind.FALL, "young"));
    Recording recording = Datasets.find(dir.resolve("SisFall_dataset/SA15")).get(0).load();
    assertThat(recording.impactT()).isEqualTo(0.005);
    assertThat(recording.labels()).containsExactly(0, 2, 0);
    assertThat(recording.samples().get(1)).isEqualTo(Sample.of(0.005, 2, 0, 0, 0, 0, -1000));
  }

  @Test
  void fallAllDHasItsGyroscopeNegatedAndItsImpactNearTheMiddle() throws IOException {
    write("S01_D3_A101_T01_A.dat", "30000,0,0\n" + "4096,0,0\n".repeat(2379) + "9000,0,0\n");
    write("S01_D3_A101_T01_G.dat", "100,0,0\n".repeat(2381));
    Recording recording = Datasets.find(dir).get(0).load();
    assertThat(recording.impactT()).isEqualTo(10);
    assertThat(recording.samples().get(0).gx()).isCloseTo(-7, within(1e-9));
  }

  @Test
  void haptRatesBecomeDegrees() throws IOException {
    write("acc_exp01_user02.txt", "0.9180555898766518123456 0 -1.5e-2\n1 0 0\n1 0");
    write("gyro_exp01_user02.txt", "3.141592653589793 0 0\n0 0 0\n");
    List<Sample> samples = Datasets.find(dir).get(0).load().samples();
    assertThat(samples).extracting(Sample::t).containsExactly(0.0, 0.02);
    assertThat(samples.get(0).ax()).isCloseTo(0.9180555898766518, within(1e-15));
    assertThat(samples.get(0).az()).isEqualTo(-0.015);
    assertThat(samples.get(0).gx()).isCloseTo(180, within(1e-9));
  }

  @Test
  void umaFallSpreadsBurstsTurnsItsGyroscopeAndGivesATrialForEachPlacement() throws IOException {
    StringBuilder rows = new StringBuilder(UMAFALL_HEADER);
    for (int i = 0; i < 400; i++) {
      rows.append(Math.max(100, i / 4 * 20 + 15)).append(";1;0;1;0;0;0\n");
    }
    write(UMAFALL, rows + "100;1;1;0;0;0;3\n150;2;3;0;0;0;3\n102;1;9;0;0;1;3\n152;2;8;7;6;1;3\n");
    List<Trial> trials = Datasets.find(dir);
    assertThat(trials)
        .extracting(Trial::placement, Trial::activity, Trial::ageGroup)
        .containsExactly(
            tuple(Placement.POCKET, "forwardFall", "older"),
            tuple(Placement.WAIST, "forwardFall", "older"));
    List<Sample> phone = trials.get(0).load().samples();
    for (int i = 0; i < phone.size(); i++) {
      assertThat(phone.get(i).t()).isCloseTo(i * 0.005, within(0.001));
    }
    assertThat(trials.get(1).load().samples().get(1))
        .isEqualTo(Sample.of(0.05, 3, 0, 0, -8, 7, -6));
  }

  @Test
  void numbersRuinedByASpreadsheetAreRefusedByLineOnlyWhenLoaded() throws IOException {
    Path file = write(UMAFALL, UMAFALL_HEADER + "1;1;1.012.598;0;0;0;0;\n");
    Trial trial = Datasets.find(dir).get(0);
    assertThatThrownBy(trial::load)
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(file + ":5: '1.012.598' is not a number");
  }

  @Test
  void kFallTakesItsImpactFromTheWorkbook() throws IOException {
    String rows =
        "\n0.01,1,0,5,0,0,0,0,0,0,0\n0.02,2,0,1,0,0,0,0,0,0,0\n0.03,3,0,2,0,7,0,0,0,0,0\n";
    write("sensor_data/SA06/S06T20R02.csv", KFall.HEADER + ",EulerX,EulerY,EulerZ" + rows);
    try (OutputStream out = Files.newOutputStream(write("label_data/SA06_label.xlsx", ""));
        Workbook workbook = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = workbook.newWorksheet("labels");
      sheet.value(0, 0, "Task Code (Task ID)");
      sheet.value(0, 2, "Trial ID");
      sheet.value(0, 4, "Fall_impact_frame");
      sheet.value(1, 0, "F01 (20)");
      for (int trial = 1; trial <= 2; trial++) {
        sheet.value(trial, 2, trial);
        sheet.value(trial, 4, trial + 1);
      }
    }
    Trial trial = Datasets.find(dir).get(0);
    assertThat(trial.subject()).isEqualTo("SA06");
    assertThat(trial.load().impactT()).isCloseTo(0.02, within(1e-9));
    assertThat(trial.load().samples().get(2).gx()).isEqualTo(7);
  }

  @Test
  void mobiActJoinsItsSensorsByTime() throws IOException {
    write("FOL_gyro_3_1.txt", "#rad/s\n@DATA\n1000000000, 1, 0, 0\n1009000000, 2, 0, 0\n");
    Path file =
        write(
            "FOL_acc_3_1.txt", "#m/s^2\n@DATA\n1000000000, 0, 9.8, 0\n1010000000, 0, 19.6133, 0\n");
    Trial trial = Datasets.inFile(file).get(0);
    assertThat(trial.placement()).isEqualTo(Placement.POCKET);
    assertThat(trial.load().impactT()).isCloseTo(0.01, within(1e-9));
    assertThat(trial.load().samples().get(1).ay()).isCloseTo(2, within(1e-9));
    assertThat(trial.load().samples().get(1).gx()).isCloseTo(Math.toDegrees(2), within(1e-9));
  }

  @Test
  void aFolderWithoutTrialsIsRefused() {
    assertThatThrownBy(() -> Datasets.find(dir)).hasMessageContaining("holds no SisFall");
    assertThatThrownBy(() -> Datasets.find(dir.resolve("x"))).hasMessageContaining("no such file");
  }

  @Test
  void realTrialsOfEachSetShowOneGravityAndRisingTimes() {
    for (String name : List.of("sisfall", "fallalld", "umafall", "hapt")) {
      Trial trial = Datasets.find(Needs.dataset(name)).get(0);
      assertThat(Datasets.inFile(trial.path())).extracting(Trial::dataset).contains(name);
      List<Sample> samples = trial.load().samples();
      assertThat(samples).extracting(Sample::t).isSorted().startsWith(0.0);
      assertThat(samples.stream().mapToDouble(Sample::magnitudeG).average().orElseThrow())
          .isBetween(0.9, 1.15);
    }
  }

  private Path write(String name, String text) throws IOException {
    Path file = dir.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }
}

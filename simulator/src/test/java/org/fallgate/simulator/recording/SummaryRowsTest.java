package org.fallgate.simulator.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.simulator.recording.Exports.MOTION;
import static org.fallgate.simulator.recording.Exports.assertSame;
import static org.fallgate.simulator.recording.Exports.both;
import static org.fallgate.simulator.recording.Exports.rows;
import static org.fallgate.simulator.recording.Exports.time;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.fallgate.simulator.recording.option.ReadOption;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SummaryRowsTest {
  private static final String AXES = "ax,ay,az,gx,gy,gz\n";
  private static final String SUMS = "3,196,24,300,-600,800\n";

  private Exports exports;

  @BeforeEach
  void inAFolder(@TempDir Path folder) {
    exports = new Exports(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Total", "GRAND TOTAL", "Sum:", "average", "Std. dev.", "Summe"})
  void aSummaryIsLeftOutThoughItsLabelIsInAColumnThatIsNotRead(String label) throws IOException {
    String samples = rows(i -> time(i, "HH:mm:ss.SSS") + "," + i / 50.0 + "," + both(i));

    assertSame(exports.read("saved,t," + AXES + samples + label + ",398," + SUMS), MOTION);
    assertThat(exports.warnings()).singleElement().asString().contains(label, "left out");
  }

  @Test
  void severalAreLeftOutFromUnderTheTimes() throws IOException {
    String samples = rows(i -> i / 50.0 + "," + both(i));

    assertSame(exports.read("t," + AXES + samples + "\nMin," + SUMS + "Max," + SUMS), MOTION);
    assertThat(exports.warnings()).hasSize(2);
  }

  @Test
  void oneIsLeftOutOfRowsThatAreTimedByTheirRate() throws IOException {
    String text = "row," + AXES + rows(i -> i + "," + both(i)) + "Total," + SUMS;

    assertSame(exports.read(text, Map.of(ReadOption.RATE, "50")), MOTION);
  }

  @Test
  void aColumnOfWordsMayHoldSuchAWord() throws IOException {
    String samples = rows(i -> (i < 100 ? "min" : "max") + "," + i / 50.0 + "," + both(i));

    assertSame(exports.read("effort,t," + AXES + samples), MOTION);
    assertThat(exports.warnings()).isEmpty();
  }
}

package org.fallgate.simulator.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Named.named;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.column.Unit;
import org.fallgate.simulator.recording.option.ReadOptions;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
  private static final String HEADER = "t,ax,ay,az,gx,gy,gz\n";
  private static final String ROWS = "0,0.1,-0.2,0.98,1.5,-20,300.25\n1.01,0.5,0,1,0,0,0\n";
  private static final String CLEAN = HEADER + ROWS;
  private static final List<Sample> EXPECTED =
      List.of(Sample.of(0, 0.1, -0.2, 0.98, 1.5, -20, 300.25), Sample.of(1.01, 0.5, 0, 1, 0, 0, 0));

  @TempDir Path dir;

  static Stream<Named<String>> spellings() {
    return Stream.of(
        named("clean", CLEAN),
        named("Windows lines", CLEAN.replace("\n", "\r\n")),
        named("old Mac lines", CLEAN.replace("\n", "\r")),
        named("no last line end", CLEAN.strip()),
        named("tabs", CLEAN.replace(',', '\t')),
        named("aligned by spaces", CLEAN.replace(",", "   ")),
        named("padded cells", CLEAN.replace(",", " ,\u00A0")),
        named("decimal commas", CLEAN.replace(',', ';').replace('.', ',')),
        named("quoted decimal commas", CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace('.', ',')),
        named("separator hint", "sep=;\n" + CLEAN.replace(',', ';')),
        named("upper case", CLEAN.toUpperCase(Locale.ROOT)),
        named("title rows", "Room 1, x and y\n\nExported,today\n" + CLEAN),
        named("blank rows", CLEAN.replace("\n", "\n\n,,,,,,\n")),
        named("comments", "# belt\n" + HEADER + "# start\n" + ROWS),
        named("commented header", "# " + CLEAN),
        named("trailing commas", CLEAN.replace("\n", ",\n")),
        named("a row of units", HEADER + "s,g,g,g,°/s,°/s,°/s\n" + ROWS),
        named("typographic minus", CLEAN.replace('-', '−')),
        named("exponents", CLEAN.replace("300.25", "3.0025E+2")),
        named("other names", "timestamp,AccX,acc_y,Accel Z,gyro_x_dps,GyrY,z gyro\n" + ROWS),
        named(
            "other order, extra column",
            "gz,note,gy,gx,az,ay,ax,t\n300.25,a,-20,1.5,0.98,-0.2,0.1,0\n0,,0,0,1,0,0.5,1.01\n"),
        named("milliseconds", "Time (ms)" + CLEAN.substring(1).replace("1.01", "1010")),
        named("unit as suffix", "time_us" + CLEAN.substring(1).replace("1.01", "1010000")),
        named(
            "clock times over midnight",
            CLEAN.replace("\n0,", "\n23:59:59:500,").replace("1.01", "00:00:00:510")),
        named(
            "ISO times",
            CLEAN
                .replace("\n0,", "\n2025-01-31T14:05:09Z,")
                .replace("1.01", "2025-01-31T15:05:10.01+01:00")));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void ordinaryWaysToSaveGiveTheCleanSamples(String text) throws IOException {
    assertClose(read(text), EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252", "IBM850"})
  void anyEncodingGivesTheSameUnitsAndValues(String encoding) throws IOException {
    String text =
        "Time [µs],Acc X (m/s²),Acc Y (m/s^2),Acc Z (m/s2),Gyro X (°/s),Gyro Y (rad/s),gz (dps)\n"
            + "5,0,0,9.80665,10,3.141592653589793,1\n10005,-4.903325,0,9.80665,0,0,0\n";
    List<Sample> expected =
        List.of(Sample.of(0, 0, 0, 1, 10, 180, 1), Sample.of(0.01, -0.5, 0, 1, 0, 0, 0));
    Charset charset = Charset.forName(encoding);
    if (encoding.startsWith("UTF")) {
      assertClose(read(("\uFEFF" + text).getBytes(charset), ReadOptions.DEFAULT), expected);
    }
    if (!encoding.startsWith("UTF-32")) {
      assertClose(read(text.getBytes(charset), ReadOptions.DEFAULT), expected);
    }
  }

  @Test
  void gzipIsUnpacked() throws IOException {
    Path file = dir.resolve("walk.csv.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    assertThat(samples(file, ReadOptions.DEFAULT)).isEqualTo(EXPECTED);
  }

  @Test
  void gyroscopeColumnsMayBeAbsentOrEmpty() throws IOException {
    assertThat(read("t,ax,ay,az\n0,0,0,1\n")).containsExactly(Sample.of(0, 0, 0, 1));
    assertThat(read(HEADER + "0,0,0,1,,,\n")).containsExactly(Sample.of(0, 0, 0, 1));
  }

  @Test
  void rowsThatDetectionMustDropArePassedOn() throws IOException {
    List<Sample> samples =
        read(CLEAN + "1.02,NaN,0,1,0,0,0\n1.03,0,-inf,1,0,0,0\n0.5,0,0,1,0,0,0\n");
    assertThat(samples.get(2).ax()).isNaN();
    assertThat(samples.get(3).ay()).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(read(CLEAN + "#DIV/0!,0,0,1,0,0,0\n").get(2).t()).isNaN();
    assertThat(samples.get(4).t()).isEqualTo(0.5);
  }

  @Test
  void aFileCutOffInItsLastRowKeepsTheRest() throws IOException {
    assertThat(read(CLEAN + "1.02,0.5,-")).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0,0,0,0,0,0", "16,16,16,0,0,0", "8,0.1,0.9,67,0,0", "0,0,1,0.01,0,0.02"})
  void faultySensorsAreLeftToDetection(String values) throws IOException {
    assertThat(read(HEADER + rows(i -> i / 100.0 + "," + values))).hasSize(400);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "``|: the file is empty",
        "t,ax,ay,az/|:1: no samples follow",
        "0,0,0,1/|:1: no header",
        "t,ax,ay/0,0,0/|:1: the header has no column 'az'",
        "t,ax,ay,az,gx/0,0,0,1,0/|:1: the header has no column 'gy'",
        "t,ax,ay,az,ax/0,0,0,1,0/|:1: columns 'ax' and 'ax'",
        "t,ax,ay,az/0,0,0,1//1,0,abc,1/|:4: 'abc' in column 'ay' is not a number",
        "t,ax,ay,az/0,0,0,1/1,0,0/|:3: 3 cells under a header of 4",
        "t,ax,ay,az/0,01,0,5,0,0,1,0/|:2: 8 cells under a header of 4",
        "t;ax;ay;az/0;0;0;1.012.598/|:2: '1.012.598' in column 'az' is not a number",
        "t;ax;ay;az/0;0;0;0,9/1.000;0;0;0,9/|:3: '1.000' in column 't' could be thousands",
        "t,ax (mV),ay,az/0,0,0,1/|:1: column 'ax (mV)' is in 'mV'",
        "t,ax,ay,az,gx,gy,gz/0,0,0,1,0,0,/|:1: column 'gz' has no values",
        "t,ax,ay,az/0,,,/|:1: no row has a time and three accelerations"
      })
  void malformedFilesAreRefusedByLine(String text, String message) {
    assertThatThrownBy(() -> read(text.replace('/', '\n')))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(dir.resolve("walk.csv") + message)
        .hasMessageNotContaining("\n");
  }

  @Test
  void missingBinaryAndEndlessInputAreRefused() {
    assertThatThrownBy(() -> samples(dir.resolve("none.csv"), ReadOptions.DEFAULT))
        .hasMessageContaining("none.csv: no such file");
    assertThatThrownBy(() -> read("A\0\0\1\2".repeat(99))).hasMessageContaining("not text");
    assertThatThrownBy(() -> read(CLEAN + "1".repeat(200_000)))
        .hasMessageContaining(":4: a row is over 65,536 characters");
  }

  @Test
  void eachAmbiguityNamesTheOptionThatSettlesIt() throws IOException {
    String metric =
        "time,AccX,AccY,AccZ,GyrX,GyrY,GyrZ\n" + rows(i -> i * 10 + ",0,0,9.80665,1,0,0");
    Unit ms = Unit.MILLISECONDS;
    Unit ms2 = Unit.METRES_PER_SECOND_SQUARED;
    assertThatThrownBy(() -> read(metric)).hasMessageContaining("--time-unit ms");
    assertThatThrownBy(() -> read(metric, options(ms, null, null, null, false)))
        .hasMessageContaining("--accel-unit m/s2");
    assertThatThrownBy(() -> read(metric, options(ms, ms2, null, null, false)))
        .hasMessageContaining("--gyro-unit");
    assertClose(
        read(metric, options(ms, ms2, Unit.RADIANS_PER_SECOND, null, false)).subList(1, 2),
        List.of(Sample.of(0.01, 0, 0, 1, Math.toDegrees(1), 0, 0)));

    String weightless = "ax,ay,az\n" + rows(i -> Math.sin(i) / 10 + ",0,0");
    assertThatThrownBy(() -> read(weightless)).hasMessageContaining("--rate");
    assertThatThrownBy(() -> read(weightless, options(null, null, null, 50.0, false)))
        .hasMessageContaining("--gravity-included");
    assertThat(read(weightless, options(null, null, null, 50.0, true)).get(100).t()).isEqualTo(2);
  }

  @Test
  void samplesAreHandedOverBeforeTheEndIsRead() throws IOException {
    Path file = dir.resolve("long.csv");
    Files.writeString(file, HEADER + rows(i -> i / 100.0 + ",0,0,1,0,0,0").repeat(20) + "oops\n");
    List<Sample> seen = new ArrayList<>();
    assertThatThrownBy(() -> RecordingFile.open(file, ReadOptions.DEFAULT).stream(seen::add))
        .hasMessageContaining(":8002:");
    assertThat(seen).hasSize(8000);
  }

  static List<Sample> samples(Path path, ReadOptions options) {
    List<Sample> samples = new ArrayList<>();
    RecordingFile.open(path, options).stream(samples::add);
    return samples;
  }

  static void assertClose(List<Sample> actual, List<Sample> expected) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.size(); i++) {
      assertThat(values(actual.get(i))).containsExactly(values(expected.get(i)), within(1e-6));
    }
  }

  private static double[] values(Sample s) {
    return new double[] {
      s.t(), s.ax(), s.ay(), s.az(), s.gx(), s.gy(), s.gz(), s.hasGyro() ? 1 : 0
    };
  }

  private static String rows(IntFunction<String> row) {
    return IntStream.range(0, 400).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
  }

  private List<Sample> read(String text) throws IOException {
    return read(text, ReadOptions.DEFAULT);
  }

  private List<Sample> read(String text, ReadOptions options) throws IOException {
    return read(text.getBytes(UTF_8), options);
  }

  private List<Sample> read(byte[] bytes, ReadOptions options) throws IOException {
    return samples(Files.write(dir.resolve("walk.csv"), bytes), options);
  }

  private static ReadOptions options(
      @Nullable Unit time,
      @Nullable Unit acceleration,
      @Nullable Unit gyroscope,
      @Nullable Double rateHz,
      boolean gravityIncluded) {
    return new ReadOptions(
        time, acceleration, gyroscope, rateHz, gravityIncluded, null, List.of(), null, null, null);
  }
}

package org.fallgate.simulator.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.option.ReadOption;

/** Writes one made-up motion, of 4 s at 50 Hz, in any layout, and reads it back. */
public final class Exports {
  public static final int ROWS = 200;
  static final double METRIC = Sample.STANDARD_GRAVITY;
  static final double RADIANS = Math.toRadians(1);
  static final List<Sample> MOTION = IntStream.range(0, ROWS).mapToObj(Exports::sample).toList();
  public static final List<Sample> WITHOUT_GYROSCOPE =
      MOTION.stream().map(s -> Sample.of(s.t(), s.ax(), s.ay(), s.az())).toList();

  private final Path folder;
  private final List<String> warnings = new ArrayList<>();

  Exports(Path folder) {
    this.folder = folder;
  }

  static Sample sample(int i) {
    double sway = Math.sin(i / 7.0);
    return Sample.of(
        i / 50.0, 0.2 * sway, 0.98 - sway / 50, 0.1 + i % 5 / 100.0, 20 * sway, -3, i % 9);
  }

  /** Three cells, in a unit of which this many make 1 g. */
  public static String acc(int i, double perG) {
    Sample s = sample(i);
    return s.ax() * perG + "," + s.ay() * perG + "," + s.az() * perG;
  }

  /** Three cells, in a unit of which this many make 1 °/s. */
  static String gyro(int i, double perDegree) {
    Sample s = sample(i);
    return s.gx() * perDegree + "," + s.gy() * perDegree + "," + s.gz() * perDegree;
  }

  static String both(int i) {
    return acc(i, 1) + "," + gyro(i, 1);
  }

  /** A row's time, on a clock that passes midnight from 4 to 5 March after two seconds. */
  static String time(int i, String pattern) {
    return LocalDateTime.of(2030, 3, 4, 23, 59, 58)
        .plusNanos(i * 20_000_000L)
        .format(DateTimeFormatter.ofPattern(pattern, Locale.US));
  }

  public static String rows(IntFunction<String> row) {
    return rows(ROWS, row);
  }

  public static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
  }

  public static void assertSame(List<Sample> actual, List<Sample> expected) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.size(); i++) {
      assertThat(actual.get(i).t()).as("row %d", i).isCloseTo(expected.get(i).t(), within(1e-5));
    }
    CsvTest.assertClose(
        actual.stream().map(s -> s.at(0)).toList(), expected.stream().map(s -> s.at(0)).toList());
  }

  Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  List<Sample> read(String text) throws IOException {
    return read(text, Map.of());
  }

  List<Sample> read(String text, Map<ReadOption, String> options) throws IOException {
    return read(write("export.txt", text), options);
  }

  List<Sample> read(Path file, Map<ReadOption, String> options) {
    List<Sample> samples = new ArrayList<>();
    RecordingFile.open(file, ReadOption.parse(options::get, ReadOption::flag)).stream(
        samples::add, warnings::add);
    return samples;
  }

  List<String> warnings() {
    return warnings;
  }
}

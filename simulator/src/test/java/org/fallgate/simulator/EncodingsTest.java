package org.fallgate.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.rules.RuleFile;
import org.fallgate.simulator.recording.RecordingFile;
import org.fallgate.simulator.recording.dataset.Kind;
import org.fallgate.simulator.recording.dataset.Trial;
import org.fallgate.simulator.recording.labels.Label;
import org.fallgate.simulator.recording.labels.LabelsFile;
import org.fallgate.simulator.recording.labels.Trials;
import org.fallgate.simulator.recording.option.ReadOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every kind of file that users write, in every encoding that editors and spreadsheets save. */
class EncodingsTest {
  private static final List<Saved> UNICODE =
      List.of(
          new Saved("UTF-8", false),
          new Saved("UTF-8", true),
          new Saved("UTF-16LE", true),
          new Saved("UTF-16BE", true));
  private static final Saved ANSI = new Saved("windows-1252", false);
  private static final List<Saved> OTHERS =
      List.of(ANSI, new Saved("UTF-16LE", false), new Saved("UTF-16BE", false));

  /** Detectors that go by language take several of these for Greek, Cyrillic or Chinese. */
  private static final List<String> WORDS =
      List.of(
          "Ann", "µ", "90°", "m²", "Müller", "O’Neil", "Größe Søren", "Þóra", "Bañó", "Kääriäinen");

  @TempDir Path folder;

  private record Saved(String charset, boolean marked) {
    byte[] bytes(String text) {
      return ((marked ? "\uFEFF" : "") + text.replace("\n", "\r\n"))
          .getBytes(Charset.forName(charset));
    }
  }

  static Stream<Arguments> unicode() {
    return table(UNICODE.stream());
  }

  static Stream<Arguments> all() {
    return table(Stream.concat(UNICODE.stream(), OTHERS.stream()));
  }

  private static Stream<Arguments> table(Stream<Saved> ways) {
    return ways.flatMap(saved -> WORDS.stream().map(word -> Arguments.of(saved, word)));
  }

  @ParameterizedTest
  @MethodSource("all")
  void aRecordingKeepsItsUnitsAndItsDevicesName(Saved saved, String word) throws IOException {
    String text =
        "Time (µs),Device,ax (m/s²),ay (m/s²),az (m/s²),gx (°/s),gy (°/s),gz (°/s)\n"
            + lines(50, i -> i * 20_000 + "," + word + ",0,9.80665,0,7,0,0")
            + lines(2000, i -> i * 20_000 + ",other,0,0,9.80665,0,0,0");
    Path file = Files.write(folder.resolve("walk.csv"), saved.bytes(text));
    List<Sample> samples = new ArrayList<>();

    RecordingFile.open(
        file, ReadOption.parse(Map.of(ReadOption.DEVICE, word)::get, ReadOption::flag))
        .stream(samples::add);

    assertThat(samples).hasSize(50).contains(Sample.of(0.02, 0, 1, 0, 7, 0, 0));
  }

  @ParameterizedTest
  @MethodSource("all")
  void labelsAreReadAndAppendedTo(Saved saved, String word) throws IOException {
    for (int rowsAbove : new int[] {0, 300}) {
      String text =
          "file;subject;kind;placement\n"
              + lines(rowsAbove, i -> "# " + i + ";to be recorded;;")
              + "a.csv;"
              + word
              + ";daily;waist\n";
      Path file = Files.write(folder.resolve("labels.csv"), saved.bytes(text));
      Files.writeString(folder.resolve("a.csv"), "");
      Files.writeString(folder.resolve("b.csv"), "");

      LabelsFile.append(folder, new Label("b.csv", word, Kind.DAILY, Placement.WAIST, "", null));

      assertThat(file).hasBinaryContent(saved.bytes(text + "b.csv;" + word + ";daily;waist\n"));
      assertThat(Trials.find(folder, bad -> fail(bad.getMessage())))
          .extracting(Trial::subject)
          .containsExactly(word, word);
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void aRuleFileKeepsItsText(Saved saved, String word) throws IOException {
    for (int linesAbove : new int[] {0, 2000}) {
      String text =
          lines(linesAbove, i -> "// This is one more line of a long comment.")
              + "insert into Alert select '"
              + word
              + "' as type from Motion;\n";
      Files.write(folder.resolve("site.epl"), saved.bytes(text));

      assertThat(RuleFile.readAll(folder)).extracting(RuleFile::text).containsExactly(text);
    }
  }

  @ParameterizedTest
  @MethodSource("unicode")
  void aConfigKeepsItsNamesAndSecrets(Saved saved, String word) throws IOException {
    String token = "sixteen-characters-or-more";
    Files.write(folder.resolve("token"), new Saved("UTF-8", saved.marked()).bytes(token + "\n"));

    Config config = ConfigFile.load(config(saved, word));

    assertThat(config.residents().get(0).name()).isEqualTo(word);
    assertThat(config.http().adminToken().reveal()).isEqualTo(token);
  }

  @Test
  void aConfigInACodePageIsRefusedSinceAGuessCouldGarbleAPassword() throws IOException {
    Path file = config(ANSI, "Müller");

    assertThatThrownBy(() -> ConfigFile.load(file)).hasMessageContaining("save it as UTF-8");
  }

  private Path config(Saved saved, String name) throws IOException {
    String text =
        """
        http: {admin_token: {file: token}}
        residents:
          - {id: ann, name: "%s", sensor: {type: network}}
        """;
    return Files.write(folder.resolve("hub.yaml"), saved.bytes(text.formatted(name)));
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count)
        .mapToObj(i -> line.apply(i) + "\n")
        .collect(Collectors.joining());
  }
}

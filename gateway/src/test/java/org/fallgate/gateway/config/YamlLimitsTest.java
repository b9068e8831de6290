package org.fallgate.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.AbstractStringAssert;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class YamlLimitsTest {
  private static final String ANN = "residents: [{id: ann, sensor: {type: network}}]\n";

  @TempDir Path folder;

  private Config load(String yaml) throws IOException {
    return ConfigFile.load(Files.writeString(folder.resolve("hub.yaml"), yaml));
  }

  private AbstractStringAssert<?> refusalOf(String yaml) {
    return assertThatThrownBy(() -> load(yaml)).isInstanceOf(BadInputException.class).message();
  }

  private static String webhook(String json) {
    return ANN + "channels: [{id: a, type: webhook, url: 'http://127.0.0.1/', json: " + json + "}]";
  }

  private static String each(int count, IntFunction<String> text) {
    return IntStream.range(0, count).mapToObj(text).collect(Collectors.joining());
  }

  /** Each level holds the one before it three times. */
  private static String nestedAliases(int levels) {
    return "[&a0 [x, x, x]"
        + each(levels, i -> ", &a%d [*a%2$d, *a%2$d, *a%2$d]".formatted(i + 1, i))
        + "]";
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 200})
  void aliasesThatMultiplyAreRefusedAtTheirLine(int levels) {
    refusalOf(webhook(nestedAliases(levels))).contains("hub.yaml:2:", "100,000 keys and values");
  }

  @Test
  void soAreMergeKeysThatMultiply() {
    String levels = each(40, i -> ", &m%d {<<: [*m%2$d, *m%2$d]}".formatted(i + 1, i));
    refusalOf(webhook("[&m0 {a: b}" + levels + "]")).contains("100,000 keys and values");
  }

  @Test
  void soIsALongTextThatIsUsedTooOften() {
    refusalOf(webhook("[&t " + "x".repeat(10_000) + ", *t".repeat(200) + "]"))
        .contains("hub.yaml:2:", "1 MB");
  }

  @Test
  void examplesHaveTheSameLimits() throws IOException {
    Path file = Files.writeString(folder.resolve("examples.yaml"), nestedAliases(12));
    assertThatThrownBy(() -> Example.load(file, Map.of()))
        .hasMessageContainingAll("examples.yaml:1:", "100,000 keys and values");
  }

  @ParameterizedTest
  @ValueSource(strings = {"hub: &a {name: *a}", "hub: &a {<<: *a}", "carers: &a [*a]"})
  void anAliasInsideItsOwnAnchorIsNamed(String line) {
    refusalOf(ANN + line).contains("hub.yaml:2:", "inside its own anchor");
  }

  @Test
  void fiveHundredResidentsMayShareAnAnchor() throws IOException {
    String first = "- {id: r, sensor: &s {type: network}, parameters: &p {long_lie_s: 30}}\n";
    String rest = each(499, "- {id: r%d, sensor: *s, parameters: *p}\n"::formatted);
    assertThat(load("residents:\n" + first + rest).residents())
        .hasSize(500)
        .allMatch(
            resident ->
                resident.sensors().get(0).setup().parameters().equals(Map.of("long_lie_s", 30.0)));
  }

  @Test
  void aMergeKeyGivesTheKeysThatAnItemLacks() throws IOException {
    String yaml =
        """
        residents:
          - &usual {id: ann, location: Upstairs, sensor: {type: network}}
          - {<<: *usual, id: bob}
        """;
    assertThat(load(yaml).residents())
        .extracting(resident -> resident.id() + " " + resident.location())
        .containsExactly("ann Upstairs", "bob Upstairs");
    refusalOf(yaml.replace("id: bob", "id: bob, id: cy")).contains("given twice");
    refusalOf(yaml.replace("*usual", "usual")).contains("Expected mapping");
  }

  @Test
  void deepBracketsAreRefusedAsTooDeep() {
    refusalOf(ANN + "hub: " + "[".repeat(100_000))
        .contains("hub.yaml:2:", "50 levels")
        .doesNotContain("UTF-8");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{{#call}}|{{/call}}", "{{^call}}|{{/call}}", "{{#xml}}|{{/xml}}"})
  void aTemplateMayHaveAHundredSectionsAndNoMore(String tags) throws IOException {
    String[] tag = tags.split("\\|");
    IntFunction<String> nested =
        depth -> webhook("{text: '" + tag[0].repeat(depth) + "x" + tag[1].repeat(depth) + "'}");
    assertThat(load(nested.apply(100)).channels()).hasSize(1);
    refusalOf(nested.apply(40_000)).contains("hub.yaml:2:", "100 sections");
    refusalOf(nested.apply(101)).contains("100 sections");
  }

  @Test
  void aLongKeyIsNotRepeatedForEachValueBelowIt() {
    refusalOf(webhook("{? " + "k".repeat(100_000) + " : {a: '{{nothing}}'}}"))
        .contains("unknown value 'nothing'")
        .hasSizeLessThan(2000);
  }

  @Test
  void aHugeFileIsRefusedAsTooLargeBeItTheConfigOrASecret() throws IOException {
    Path huge = folder.resolve("huge");
    try (RandomAccessFile sparse = new RandomAccessFile(huge.toFile(), "rw")) {
      sparse.setLength(20 << 20);
    }
    assertThatThrownBy(() -> ConfigFile.load(huge)).hasMessageContaining("1 MB");
    refusalOf(ANN + "http: {admin_token: {file: huge}}").contains("hub.yaml:2:", "16 kB");
  }

  @Test
  void aControlCharacterIsNamedWithItsLine() {
    refusalOf(ANN + "hub: {name: a\u001Bb}").contains("hub.yaml:2:", "U+001B");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "  - id:~ ann\n    name: Ann",
        "  - id:~ann",
        "  - {id:~ann}",
        "  -~id: ann",
        "~~- id: ann",
        "  ~\n  - id: ann"
      })
  void aNoBreakSpaceInPlaceOfASpaceIsNamedWithItsLine(String lines) {
    refusalOf("residents:\n" + lines.replace('~', '\u00A0'))
        .containsIgnoringCase("line 2 has a no-break space");
  }

  @Test
  void aNoBreakSpaceInATextStaysThere() throws IOException {
    String notes = "code:\u00A012\u00A034";
    String yaml = "residents:\n- id: ann\n  sensor: {type: network}\n  notes: |\n    " + notes;
    assertThat(load(yaml).residents().get(0).notes()).isEqualTo(notes);
  }
}

package org.fallgate.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.fallgate.rules.epl.EventSchema;
import org.fallgate.rules.event.Signal;
import org.junit.jupiter.api.Test;

/** Keeps docs/rule-reference.md true to the vocabulary and the shipped rules. */
class ManualTest {
  private static final Path HOME = Path.of(System.getProperty("fallgate.home"));
  private static final RuleSet SHIPPED =
      RuleSet.compile(
          RuleFile.readAll(HOME.resolve("rules/default")),
          Wearer.CACHE.getParent(),
          Compiling.HERE);

  private final String manual;

  ManualTest() throws IOException {
    manual = Files.readString(HOME.resolve("docs/rule-reference.md"));
  }

  private String row(String name) {
    return manual
        .lines()
        .filter(it -> it.startsWith("| `" + name + "` |"))
        .findFirst()
        .orElse(name);
  }

  @Test
  void givesEveryParameterWithItsDefaultRangeAndPresets() {
    for (Threshold it : SHIPPED.thresholds().values()) {
      boolean same = it.sensitive() == it.balanced() && it.quiet() == it.balanced();
      String presets =
          same ? "" : Threshold.plain(it.sensitive()) + ", " + Threshold.plain(it.quiet()) + " ";
      assertThat(row(it.name()))
          .as("the row in docs/rule-reference.md")
          .startsWith(
              "| `%s` | %s | %s | %s|"
                  .formatted(it.name(), Threshold.plain(it.balanced()), it.range(), presets));
    }
  }

  @Test
  void namesEveryEventFieldSignalAndVariable() {
    EventSchema.events()
        .forEach(
            (event, fields) ->
                fields.stream()
                    .filter(field -> Signal.named(field).isEmpty())
                    .forEach(field -> assertThat(row(event)).contains("`" + field)));
    List<String> missing =
        Stream.of(
                List.of(Signal.values()).stream().map(Signal::word),
                EventSchema.VARIABLES.stream(),
                SHIPPED.statements().all().stream().flatMap(it -> it.targets().stream()))
            .flatMap(names -> names)
            .filter(name -> !manual.contains("`" + name + "`"))
            .toList();
    assertThat(missing).as("missing from docs/rule-reference.md").isEmpty();
  }

  @Test
  void itsSiteRuleCompiles() throws IOException {
    String tutorial = Files.readString(HOME.resolve("docs/rules.md"));
    String rule = tutorial.split("```epl\n")[1].split("```")[0];

    List<RuleFile> files = new ArrayList<>(SHIPPED.files());
    files.addAll(Wearer.files(rule));

    assertThat(RuleSet.compile(files, Wearer.CACHE, Compiling.HERE).thresholds())
        .containsKey("night_ends_hour");
  }
}

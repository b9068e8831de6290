package org.fallgate.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Holds the manual's tables of keys to the declarations. */
class KeysTest {
  private static final Path DOCS = Path.of(System.getProperty("fallgate.home"), "docs");
  private static final Pattern CODE = Pattern.compile("`([^`]+)`");

  /** Where each type of channel has its table. */
  private static final Map<String, List<String>> CHANNEL_PAGES =
      Map.of(
          "webhook", List.of("channels.md", "## Webhooks"),
          "ntfy", List.of("channels.md", "## ntfy"),
          "sia-dc09", List.of("channels.md", "## Alarm centres"),
          "mqtt", List.of("home-assistant.md", "# "));

  @Test
  void theManualShowsEveryKeyWithItsDefaultAndNoOther() throws IOException {
    Map<String, String> shown = defaultsShown(from("inputs.md", "# "), "residents.inputs.");
    for (String chapter : Files.readString(DOCS.resolve("configuration.md")).split("\n## ")) {
      Matcher section = CODE.matcher(chapter);
      shown.putAll(defaultsShown(chapter, section.lookingAt() ? section.group(1) + "." : ""));
    }

    assertShown(Keys.ROOT, shown);
  }

  @ParameterizedTest
  @FieldSource("org.fallgate.gateway.config.ChannelConfigTest#TYPES")
  void soDoesThePageOfEachTypeOfChannel(ChannelType type) throws IOException {
    List<String> page = CHANNEL_PAGES.get(type.word());

    assertShown(type.keys(), defaultsShown(from(page.get(0), page.get(1)), "channels."));
  }

  @Test
  void noTypeOfChannelIsLeftOut() {
    String yaml = "{residents: [{id: a, sensor: {type: network}}], channels: [{id: a}]}";
    List<String> words = ChannelConfigTest.TYPES.stream().map(ChannelType::word).toList();

    assertThatThrownBy(() -> ConfigFile.parse(yaml, DOCS))
        .hasMessageEndingWith("use one of " + String.join(", ", words));
  }

  private static void assertShown(Section section, Map<String, String> shown) {
    List<Key<?>> keys = valuesBelow(section);
    assertThat(shown).containsOnlyKeys(keys.stream().map(Key::path).toList());
    assertThat(keys).allSatisfy(key -> assertDefault(key, shown.get(key.path())));
  }

  private static List<Key<?>> valuesBelow(Section section) {
    List<Key<?>> keys = new ArrayList<>();
    for (Key<?> key : section.keys()) {
      keys.addAll(key instanceof Section inner ? valuesBelow(inner) : List.of(key));
    }
    return keys;
  }

  /** A default is shown as code, and is read as the config would be. No default is put in words. */
  private static void assertDefault(Key<?> key, String shown) {
    Object actual;
    try {
      actual = read(key, "{}");
    } catch (BadInputException e) {
      assertThat(shown).as(key.path()).startsWith("required");
      return;
    }
    if (List.of(Optional.empty(), List.of(), Set.of(), Map.of()).contains(actual)) {
      assertThat(shown).as(key.path()).matches("(?!required)[^`\\d]+");
    } else {
      assertThat(shown).as(key.path()).matches(CODE);
      assertThat(read(key, key.name() + ": " + shown.replace("`", "")))
          .as(key.path())
          .isEqualTo(actual);
    }
  }

  private static Object read(Key<?> key, String yaml) {
    return ConfigNode.parse(yaml, "manual", DOCS, name -> null).read(key);
  }

  private static String from(String page, String heading) throws IOException {
    String text = Files.readString(DOCS.resolve(page));
    return text.substring(text.indexOf(heading));
  }

  /** The "Default" column of a text's first table of keys, by path. A row may hold several keys. */
  private static Map<String, String> defaultsShown(String text, String prefix) {
    Map<String, String> shown = new HashMap<>();
    List<String> rows =
        text.lines()
            .dropWhile(line -> !line.matches("\\| (Channel key|Key) \\| Default .*"))
            .takeWhile(line -> line.startsWith("|"))
            .skip(2)
            .toList();
    for (String row : rows) {
      String[] cells = row.replace("[]", "").split("\\|");
      List<String> names = CODE.matcher(cells[1]).results().map(it -> it.group(1)).toList();
      String[] defaults = cells[2].strip().split(", ");
      for (int i = 0; i < names.size(); i++) {
        shown.put(prefix + names.get(i), defaults[defaults.length == 1 ? 0 : i]);
      }
    }
    return shown;
  }
}

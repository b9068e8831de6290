package org.fallgate.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.Yaml;

/**
 * Learns a config reader's keys, words and ranges from its own advice, by putting nonsense in each
 * place of a good config in turn. It also runs on a release, so it uses no class of the hub.
 */
public final class ConfigSurvey {
  /**
   * One item of each type, since the type decides which keys an item takes, and whatever else some
   * key is refused without. It is only ever parsed.
   */
  private static final String SEED =
      """
      http: {admin_token: admin-token-for-tests}
      mqtt: {url: "mqtts://127.0.0.1", username: hub}
      residents:
        - {id: a, sensor: {type: network}}
        - {id: b, sensor: {type: mqtt}}
        - {id: c, sensor: {type: ble, address: "AA:BB:CC:DD:EE:FF", codec: witmotion}}
      channels:
        - {id: a, type: webhook, url: "http://127.0.0.1/hook"}
        - {id: b, type: ntfy, url: "http://127.0.0.1/topic"}
        - {id: c, type: mqtt}
        - {id: d, type: sia-dc09, host: 127.0.0.1, port: 7777, account: "1234"}
      actuators:
        - {type: udp, host: 127.0.0.1, port: 5005}
        - {type: mqtt}
      """;

  /** Far from every real word, or the advice would be "did you mean". */
  private static final String NONSENSE = "q".repeat(30);

  private static final Pattern KEYS =
      Pattern.compile("unknown key '" + NONSENSE + "'; use one of (.*)");
  private static final Pattern WORDS = Pattern.compile("'" + NONSENSE + "'.*; use one of (.*)");
  private static final Pattern RANGE = Pattern.compile(NONSENSE + ".* from (\\d+) to (\\d+)");

  private final Surface surface;
  private final Consumer<String> reader;
  private final ObjectNode config;

  private ConfigSurvey(Surface surface, Consumer<String> reader) {
    this.surface = surface;
    this.reader = reader;
    config = new ObjectMapper().valueToTree(new Yaml().load(SEED));
  }

  /** The reader takes YAML, and throws its advice if it refuses it. */
  public static void addTo(Surface surface, Consumer<String> reader) {
    reader.accept(SEED);
    ConfigSurvey survey = new ConfigSurvey(surface, reader);
    survey.section("", survey.config);
  }

  private void section(String prefix, ObjectNode section) {
    for (String key : listed(KEYS, refusalWith(section, NONSENSE, TextNode.valueOf("1")))) {
      String refusal = refusalWith(section, key, TextNode.valueOf(NONSENSE));
      // The advice lists the keys of every type of item, and this type may take fewer.
      if (refusal.contains("unknown key '" + key + "'")) {
        continue;
      }
      String name = "config key " + prefix + key;
      surface.offer(name);
      listed(WORDS, refusal).forEach(word -> surface.offer(name + ": value " + word));
      Matcher range = RANGE.matcher(refusal);
      if (range.find()) {
        surface.offer(name, Double.parseDouble(range.group(1)), Double.parseDouble(range.group(2)));
      }
      below(prefix + key, section, key);
    }
  }

  private void below(String path, ObjectNode parent, String key) {
    JsonNode given = parent.get(key);
    if (given == null || given.isValueNode()) {
      // It may be a section, a list of sections, or a secret with its {file} and {env}.
      for (JsonNode shape :
          List.of(config.objectNode(), config.arrayNode().add(config.objectNode()))) {
        parent.set(key, shape);
        sections(path, shape);
      }
      restore(parent, key, given);
    } else {
      sections(path, given);
    }
  }

  private void sections(String path, JsonNode node) {
    if (node instanceof ObjectNode section) {
      String type = section.has("type") ? "(" + section.get("type").asText() + ")" : "";
      section(path + type + ".", section);
    } else {
      node.forEach(item -> sections(path + "[]", item));
    }
  }

  /** Empty if the config is taken. */
  private String refusalWith(ObjectNode section, String key, JsonNode value) {
    JsonNode before = section.replace(key, value);
    try {
      reader.accept(config.toString());
      return "";
    } catch (RuntimeException e) {
      return String.valueOf(e.getMessage());
    } finally {
      restore(section, key, before);
    }
  }

  private static void restore(ObjectNode section, String key, JsonNode before) {
    if (before == null) {
      section.remove(key);
    } else {
      section.set(key, before);
    }
  }

  private static List<String> listed(Pattern advice, String refusal) {
    Matcher found = advice.matcher(refusal);
    return found.find() ? List.of(found.group(1).split(", ")) : List.of();
  }
}

package org.fallgate.gateway.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
import org.fallgate.rules.Spelling;
import org.fallgate.rules.text.TextEncoding;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** One value in a YAML file, given or not, that can say where it is when it is refused. */
public final class ConfigNode {
  private static final Logger LOG = LoggerFactory.getLogger(ConfigNode.class);
  private static final Pattern ID = Pattern.compile("[A-Za-z0-9_-]{1,64}");

  private static final int MAX_SECRET_BYTES = 16 << 10;

  /** Each value keeps the path of keys above it, for its errors. */
  private static final int MAX_PATH_LENGTH = 200;

  private record Origin(
      YamlText yaml,
      @Nullable Node top,
      Path folder,
      Function<String, @Nullable String> environment) {}

  private final Origin origin;
  private final String key;
  private final int line;
  private final @Nullable Node node;

  /** The node as written, even if it is empty. */
  private final @Nullable Node written;

  private ConfigNode(Origin origin, String key, int line, @Nullable Node node) {
    this.origin = origin;
    this.key = key;
    this.line = line;
    written = node;
    this.node = node == null || Tag.NULL.equals(node.getTag()) ? null : node;
  }

  public static ConfigNode load(Path file) {
    Path folder = file.toAbsolutePath().resolveSibling("");
    return of(YamlText.read(file), folder, System::getenv);
  }

  public static ConfigNode parse(
      String yaml, String name, Path folder, Function<String, @Nullable String> environment) {
    return of(new YamlText(name, yaml), folder.toAbsolutePath(), environment);
  }

  private static ConfigNode of(
      YamlText yaml, Path folder, Function<String, @Nullable String> environment) {
    Node top = yaml.compose();
    return new ConfigNode(new Origin(yaml, top, folder, environment), "", 1, top);
  }

  /** The whole file. */
  public ConfigNode root() {
    return new ConfigNode(origin, "", 1, origin.top);
  }

  String source() {
    return origin.yaml.name();
  }

  String place() {
    return source() + ":" + line;
  }

  public BadInputException refused(String problemAndRemedy) {
    return origin.yaml.refused(line, (key.isEmpty() ? "" : key + ": ") + problemAndRemedy);
  }

  public boolean given() {
    return node != null;
  }

  /** Whether the key is there, even with no value. */
  public boolean written() {
    return written != null;
  }

  /** Whether YAML may have taken the value, or its start, for a comment, an anchor or a tag. */
  boolean eaten() {
    return written instanceof ScalarNode scalar
        && (scalar.getValue().isEmpty()
            ? scalar.isPlain()
            : !scalar.getTag().startsWith(Tag.PREFIX));
  }

  public BadInputException refusedAsEaten() {
    return refused("missing, as YAML reads it; give it a value, and " + YamlText.QUOTE_IT);
  }

  /** Whether it holds keys and values. */
  public boolean isSection() {
    return node instanceof MappingNode;
  }

  public boolean isList() {
    return node instanceof SequenceNode;
  }

  /** A single value as it is written, which may be empty. */
  public String verbatim() {
    return written instanceof ScalarNode scalar ? scalar.getValue() : text();
  }

  /** Whether it is a single value in no quotes. */
  public boolean isPlain() {
    return written instanceof ScalarNode scalar && scalar.isPlain();
  }

  <T> T or(T fallback, Function<ConfigNode, T> read) {
    return given() ? read.apply(this) : fallback;
  }

  <T> @Nullable T optional(Function<ConfigNode, T> read) {
    return given() ? read.apply(this) : null;
  }

  /** The value of one of this section's keys, or its default. */
  public <T> T read(Key<T> declared) {
    return declared.valueOf(get(declared));
  }

  /** Refuses any other key. Call it first, so that a misspelt key is not reported as missing. */
  ConfigNode allow(List<Key<?>> keys) {
    return allow(keys.stream().map(Key::name).distinct().toArray(String[]::new));
  }

  ConfigNode allow(String... keys) {
    List<String> known = List.of(keys);
    entries()
        .forEach(
            (name, value) -> {
              if (known.contains(name)) {
                return;
              }
              ConfigNode here = new ConfigNode(origin, key, value.line, null);
              // What follows a colon with no space is the value, and may be a secret.
              int colon = name.indexOf(':');
              throw colon >= 0
                  ? here.refused("put a space after '" + name.substring(0, colon + 1) + "'")
                  : here.refused("unknown key '" + name + "'; " + Spelling.advice(name, known));
            });
    return this;
  }

  public ConfigNode get(Key<?> declared) {
    return get(declared.name());
  }

  ConfigNode get(String name) {
    return entries().getOrDefault(name, new ConfigNode(origin, below(name), line, null));
  }

  public Map<String, ConfigNode> entries() {
    Map<String, ConfigNode> entries = new LinkedHashMap<>();
    if (node == null) {
      return entries;
    }
    if (!(node instanceof MappingNode mapping)) {
      throw refused("expected keys and values; write them as {key: value}");
    }
    for (NodeTuple pair : mapping.getValue()) {
      if (pair.getKeyNode() instanceof MappingNode) {
        throw refused("YAML reads '{{' as two brackets; put the template in quotes");
      }
      int at = pair.getKeyNode().getStartMark().getLine() + 1;
      String name = new ConfigNode(origin, key, at, pair.getKeyNode()).text();
      ConfigNode value = new ConfigNode(origin, below(name), at, pair.getValueNode());
      if (entries.put(name, value) != null) {
        throw value.refused("given twice; remove one");
      }
    }
    return entries;
  }

  private String below(String name) {
    String path = key.isEmpty() ? name : key + "." + name;
    return path.length() > MAX_PATH_LENGTH ? path.substring(0, MAX_PATH_LENGTH) + "..." : path;
  }

  /** The items of a list; a single word counts as a list of one. */
  public List<ConfigNode> items() {
    if (node instanceof SequenceNode sequence) {
      return sequence.getValue().stream()
          .map(item -> new ConfigNode(origin, key, item.getStartMark().getLine() + 1, item))
          .toList();
    }
    if (node instanceof MappingNode) {
      throw refused("expected a list; start each item with '- '");
    }
    return given() ? List.of(this) : List.of();
  }

  public String text() {
    if (node instanceof ScalarNode scalar && !scalar.getValue().isBlank()) {
      return scalar.getValue();
    }
    throw refused(
        node == null || node instanceof ScalarNode
            ? "missing; give it a value"
            : "expected one value; put it in quotes if it holds brackets or a colon");
  }

  String stripped() {
    return text().strip();
  }

  /** A name that is safe in URLs, topics and file names. */
  String id() {
    if (!ID.matcher(text()).matches()) {
      throw refused("'" + text() + "' is not an id; use up to 64 letters, digits, '-' and '_'");
    }
    return text();
  }

  String oneOf(Collection<String> choices) {
    if (!given()) {
      throw refused("missing; use one of " + String.join(", ", choices));
    }
    if (!choices.contains(text())) {
      throw refused("unknown value '" + text() + "'; " + Spelling.advice(text(), choices));
    }
    return text();
  }

  <E extends Enum<E>> E constant(Class<E> type) {
    List<String> words = Arrays.stream(type.getEnumConstants()).map(Json::word).toList();
    return type.getEnumConstants()[words.indexOf(oneOf(words))];
  }

  public boolean flag() {
    return oneOf(List.of("true", "false")).equals("true");
  }

  public int integer(int min, int max) {
    if (text().matches("\\d{1,9}")) {
      int value = Integer.parseInt(text());
      if (value >= min && value <= max) {
        return value;
      }
    }
    throw refused(
        "'" + text() + "' cannot be used; give a whole number from " + min + " to " + max);
  }

  Map<String, Double> numbers() {
    Map<String, Double> numbers = new LinkedHashMap<>();
    entries().forEach((name, value) -> numbers.put(name, value.number()));
    return numbers;
  }

  double number() {
    if (!text().matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?")) {
      throw refused("'" + text() + "' is not a number; write it like 0.8, with no unit");
    }
    return Double.parseDouble(text());
  }

  Duration duration(Duration min) {
    Duration length =
        Durations.parse(text())
            .orElseThrow(
                () -> refused("'" + text() + "' is not a duration; write it like 30s, 5m or 1h"));
    if (length.compareTo(min) < 0) {
      throw refused("'" + text() + "' is too short; give at least " + min.toSeconds() + "s");
    }
    return length;
  }

  Duration interval() {
    return duration(Duration.ofSeconds(1));
  }

  public Optional<Duration> intervalOrNever() {
    return durationOrNever(Duration.ofSeconds(1));
  }

  Optional<Duration> durationOrNever(Duration min) {
    return text().equals("never") ? Optional.empty() : Optional.of(duration(min));
  }

  ZoneId timeZone() {
    try {
      return ZoneId.of(text());
    } catch (DateTimeException e) {
      throw refused("unknown time zone '" + text() + "'; write it like Europe/Berlin");
    }
  }

  /** A path, relative to the config file's folder. */
  Path path(String fallback) {
    try {
      return origin.folder.resolve(or(fallback, ConfigNode::text)).normalize();
    } catch (InvalidPathException e) {
      throw refused("not a path (" + e.getReason() + "); correct it");
    }
  }

  Path file() {
    Path file = path(text());
    if (Files.isDirectory(file) || !Files.isReadable(file)) {
      throw refused("cannot read the file " + file + "; check the path and its permissions");
    }
    return file;
  }

  Path folder() {
    Path folder = path(text());
    if (!Files.isDirectory(folder)) {
      throw refused("there is no folder " + folder + "; create it or correct the path");
    }
    return folder;
  }

  /** The value itself, {@code {file: PATH}} or {@code {env: NAME}}. */
  public Secret secret() {
    if (!(node instanceof MappingNode)) {
      if (eaten() && verbatim().isEmpty()) {
        throw refusedAsEaten();
      }
      return checked(text());
    }
    if (allow("file", "env").entries().size() != 1) {
      throw refused("give either {file: PATH} or {env: NAME}");
    }
    if (get("env").given()) {
      String value = origin.environment.apply(get("env").text());
      if (value == null) {
        throw refused("the environment variable " + get("env").text() + " is not set; set it");
      }
      if (value.indexOf('\uFFFD') >= 0) {
        LOG.warn("{}: {} is not read as UTF-8, and is garbled", place(), get("env").text());
      }
      return checked(value.strip());
    }
    Path file = get("file").file();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_SECRET_BYTES + 1);
      if (bytes.length > MAX_SECRET_BYTES) {
        throw refused(file + " is over 16 kB; name a file that holds only the secret");
      }
      return checked(TextEncoding.decodeUnicode(bytes).strip());
    } catch (IOException e) {
      throw refused("cannot read " + file + " as text; save it as UTF-8");
    }
  }

  private Secret checked(String value) {
    if (value.isEmpty() || value.chars().anyMatch(Character::isISOControl)) {
      throw refused("the secret is empty or has several lines; give one line");
    }
    return new Secret(value);
  }

  /** A secret that travels in an HTTP header. */
  public Secret token() {
    Secret token = secret();
    if (!token.reveal().matches("[!-~]([ -~]*[!-~])?")) {
      throw refused("the token cannot be sent in a header; use only ASCII, with no outer spaces");
    }
    return token;
  }
}

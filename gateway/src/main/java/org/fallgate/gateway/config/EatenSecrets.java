package org.fallgate.gateway.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the passwords and tokens that YAML did not take as text. Unquoted, one that starts with
 * {@code #} is a comment, with {@code &} an anchor and with {@code !} a tag, and the file still
 * loads.
 */
public final class EatenSecrets {
  private static final List<String> KEYS =
      List.of("username", "password", "token", "admin_token", "reply_token", "secret");

  private EatenSecrets() {}

  /** One line for each, with its place and the remedy. */
  public static List<String> in(Path file) {
    if (!Files.isRegularFile(file)) {
      return List.of();
    }
    ConfigNode root = ConfigNode.load(file);
    List<ConfigNode> sections = new ArrayList<>(List.of(root.get(Keys.HTTP), root.get(Keys.MQTT)));
    root.get(Keys.RESIDENTS).items().forEach(resident -> sections.add(resident.get(Keys.SENSOR)));
    sections.addAll(root.get(Keys.CHANNELS).items());
    return sections.stream()
        .flatMap(section -> KEYS.stream().map(section::get))
        .filter(ConfigNode::eaten)
        .map(setting -> String.valueOf(setting.refusedAsEaten().getMessage()))
        .toList();
  }
}

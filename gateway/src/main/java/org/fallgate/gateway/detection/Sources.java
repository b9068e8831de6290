package org.fallgate.gateway.detection;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.fallgate.models.ModelLibrary;
import org.fallgate.rules.RuleException;
import org.fallgate.rules.RuleFile;
import org.fallgate.rules.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * Where rules and models come from.
 *
 * @param home holds the shipped {@code rules} and {@code models} folders
 * @param rules the default rule files, usually {@code rules/default} in {@code home}
 * @param siteRules files that load after the shipped ones, or replace those of the same name
 * @param extraModels searched before the shipped models
 * @param cache where compiled rules are kept
 */
public record Sources(
    Path home,
    Path rules,
    @Nullable Path siteRules,
    @Nullable Path extraModels,
    String provider,
    Path cache) {

  /** The shipped rules and models, found through the properties that the launcher sets. */
  public static Sources installed() {
    Path home = Path.of(System.getProperty("fallgate.home", "."));
    // Cached rules are code, so the fallback is the user's own folder and never a shared one.
    String cache =
        System.getProperty("fallgate.cache", System.getProperty("user.home") + "/.cache/fallgate");
    return new Sources(
        home, home.resolve("rules/default"), null, null, ModelLibrary.CPU, Path.of(cache));
  }

  /** Uses this folder in place of the shipped default rules. */
  public Sources withRules(Path folder) {
    return new Sources(home, folder, siteRules, extraModels, provider, cache);
  }

  public Sources withSiteRules(Path folder) {
    return new Sources(home, rules, folder, extraModels, provider, cache);
  }

  public Sources withExtraModels(Path folder) {
    return new Sources(home, rules, siteRules, folder, provider, cache);
  }

  public Sources withProvider(String name) {
    return new Sources(home, rules, siteRules, extraModels, name, cache);
  }

  /** The default profile, then the others by name. */
  public List<String> profiles() {
    List<String> names = new ArrayList<>(List.of(WearerSetup.DEFAULT_PROFILE));
    if (Files.isDirectory(profilesFolder())) {
      try (Stream<Path> folders = Files.list(profilesFolder())) {
        folders.filter(Files::isDirectory).sorted().forEach(path -> names.add(nameOf(path)));
      } catch (IOException e) {
        throw new RuleException(profilesFolder() + ": cannot be read; check its permissions");
      }
    }
    return names;
  }

  /**
   * A profile's files in loading order. A profile replaces the default files of the same name and
   * keeps the rest, so every profile notices a long lie or a lost sensor.
   */
  public List<RuleFile> ruleFiles(String profile) {
    Map<String, RuleFile> shipped = new TreeMap<>();
    addAll(shipped, rules);
    if (shipped.isEmpty()) {
      throw new RuleException(rules + ": holds no .epl files; name a folder that does");
    }
    if (!profiles().contains(profile)) {
      throw new RuleException(
          "profile " + profile + " is unknown; " + Spelling.advice(profile, profiles()));
    }
    if (!profile.equals(WearerSetup.DEFAULT_PROFILE)) {
      addAll(shipped, profilesFolder().resolve(profile));
    }
    Map<String, RuleFile> files = new LinkedHashMap<>(shipped);
    if (siteRules != null) {
      addAll(files, siteRules);
    }
    return List.copyOf(files.values());
  }

  /** The folders that {@link #ruleFiles} reads for a profile. */
  public List<Path> ruleFolders(String profile) {
    return Stream.of(rules, profilesFolder().resolve(profile), siteRules)
        .filter(Objects::nonNull)
        .toList();
  }

  List<Path> modelFolders() {
    Path shipped = home.resolve("models/trained");
    return extraModels == null ? List.of(shipped) : List.of(extraModels, shipped);
  }

  private Path profilesFolder() {
    return home.resolve("rules/profiles");
  }

  private static void addAll(Map<String, RuleFile> files, Path folder) {
    RuleFile.readAll(folder).forEach(file -> files.put(file.name().toLowerCase(Locale.ROOT), file));
  }

  private static String nameOf(Path path) {
    return path.getFileName().toString();
  }
}

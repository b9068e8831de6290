package org.fallgate.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fallgate.process.Build;
import org.fallgate.rules.RuleFile;

/** Reads profiles and parameters from a build's rule files. To compile them all takes minutes. */
final class ParameterSurvey {
  private static final Pattern DECLARATION =
      Pattern.compile(
          "@Parameter\\(unit='([^']*)', min=([^,]+), max=([^,)]+).*\\s+create variable \\w+ (\\w+)");

  private ParameterSurvey() {}

  static Surface of(Build build) throws IOException {
    Surface surface = Surface.empty();
    List<RuleFile> shared = RuleFile.readAll(build.home().resolve("rules/default"));
    addProfile(surface, "default", shared, shared);
    try (Stream<Path> profiles = Files.list(build.home().resolve("rules/profiles"))) {
      profiles.forEach(
          it -> addProfile(surface, it.getFileName().toString(), shared, RuleFile.readAll(it)));
    }
    return surface;
  }

  /** A profile's own file replaces the shared one of that name. */
  private static void addProfile(
      Surface surface, String profile, List<RuleFile> shared, List<RuleFile> own) {
    surface.offer("profile " + profile);
    Map<String, RuleFile> files = new HashMap<>();
    Stream.concat(shared.stream(), own.stream()).forEach(file -> files.put(file.name(), file));
    for (RuleFile file : files.values()) {
      List<MatchResult> found = DECLARATION.matcher(file.text()).results().toList();
      assertThat(found)
          .as("the parameters in %s that are written as %s", file.name(), DECLARATION)
          .hasSize(file.text().split("@Parameter\\(", -1).length - 1);
      for (MatchResult it : found) {
        String parameter = "parameter %s (%s)".formatted(it.group(4), it.group(1));
        surface.offer(parameter);
        surface.offer(
            parameter + " of profile " + profile,
            Double.parseDouble(it.group(2)),
            Double.parseDouble(it.group(3)));
      }
    }
  }
}

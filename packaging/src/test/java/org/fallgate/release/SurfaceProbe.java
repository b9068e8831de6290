package org.fallgate.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fallgate.cli.Main;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.rules.RuleSet;
import org.fallgate.rules.Threshold;
import picocli.CommandLine;

/** A {@link Probe} that writes a build's {@link Surface}. It may use only the released API. */
final class SurfaceProbe {
  private SurfaceProbe() {}

  public static void main(String[] args) throws IOException {
    Path out = Path.of(args[0]);
    Surface surface = Surface.empty();
    CommandSurvey.addTo(surface, "fallgate", new CommandLine(Main.class));
    ConfigSurvey.addTo(surface, yaml -> Config.parse(yaml, out.getParent()));
    Sources sources = Sources.installed();
    for (String profile : sources.profiles()) {
      surface.offer("profile " + profile);
      RuleSet rules = RuleSet.compile(sources.ruleFiles(profile), sources.cache());
      for (Threshold parameter : rules.thresholds().values()) {
        surface.offer(
            "parameter %s (%s) of profile %s"
                .formatted(parameter.name(), parameter.unit(), profile),
            parameter.min(),
            parameter.max());
      }
    }
    Files.writeString(out, Json.write(surface));
  }
}

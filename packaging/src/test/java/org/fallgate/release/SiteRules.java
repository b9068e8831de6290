package org.fallgate.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.Compiling;
import org.fallgate.rules.RuleSet;

/** Compiles the current default rules with a site's on top, as a hub with rules.dir does. */
final class SiteRules {
  private SiteRules() {}

  static RuleSet compile(Path folder) {
    Sources sources = Sources.installed().withSiteRules(folder);
    return RuleSet.compile(
        sources.ruleFiles(WearerSetup.DEFAULT_PROFILE), sources.cache(), Compiling.HERE);
  }

  /** The site has this one file, in a new folder below {@code scratch}. */
  static RuleSet compile(Path scratch, String name, String text) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "site");
    Files.writeString(folder.resolve(name), text);
    return compile(folder);
  }
}

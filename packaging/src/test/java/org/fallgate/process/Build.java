package org.fallgate.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import org.fallgate.gateway.Needs;

/**
 * A checkout that has been packaged.
 *
 * @param cache where it keeps compiled rules
 */
public record Build(Path home, Path cache) {

  public static Build current() {
    return new Build(
        Path.of(System.getProperty("fallgate.home")),
        Path.of(System.getProperty("fallgate.cache")));
  }

  /** Nothing is written in the release's own folder, which other checkouts may share. */
  public static Build released() {
    String home = System.getenv("FALLGATE_RELEASE");
    Build release =
        new Build(
            Path.of(home == null ? "" : home).toAbsolutePath(),
            current().cache.resolveSibling("release-cache"));
    if (home == null || !Files.isRegularFile(release.jar())) {
      return Needs.missing(
          "FALLGATE_RELEASE does not name a build of the release; .ci/build-release makes one");
    }
    return release;
  }

  public Path jar() {
    return home.resolve("packaging/target/fallgate.jar");
  }

  /** The jar and those that it names. Its lib folder may also hold jars of earlier builds. */
  public List<Path> classPath() throws IOException {
    List<Path> jars = new ArrayList<>(List.of(jar()));
    try (JarFile file = new JarFile(jar().toFile())) {
      String named = file.getManifest().getMainAttributes().getValue(Attributes.Name.CLASS_PATH);
      for (String library : named.split(" ")) {
        jars.add(jar().resolveSibling(library));
      }
    }
    return jars;
  }

  /** Enters the launcher past its first half, which might start Maven inside a Maven build. */
  public List<String> command(String... args) {
    List<String> command =
        new ArrayList<>(
            List.of(
                "env",
                "JAVA_HOME=" + System.getProperty("java.home"),
                "home=" + home,
                "build=" + jar().getParent(),
                "cache=" + cache,
                "sh",
                home.resolve("packaging/src/dist/jvm.sh").toString()));
    command.addAll(List.of(args));
    return command;
  }
}

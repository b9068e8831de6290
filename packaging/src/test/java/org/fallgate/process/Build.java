package org.fallgate.process;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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

  /** The released commits, oldest first. */
  public static List<String> releases() throws IOException {
    return Files.readAllLines(current().home.resolve(".ci/releases")).stream()
        .map(commit -> commit.substring(0, 7))
        .toList();
  }

  public static Build lastRelease() throws IOException {
    List<String> commits = releases();
    return released(commits.get(commits.size() - 1));
  }

  /** Nothing is written in a release's own folder, which other checkouts may share. */
  public static Build released(String commit) {
    String folder = System.getenv("FALLGATE_RELEASES");
    Build release =
        new Build(
            Path.of(folder == null ? "" : folder, "release-" + commit).toAbsolutePath(),
            current().cache.resolveSibling("cache-" + commit));
    if (folder == null || !Files.isRegularFile(release.jar())) {
      return Needs.missing(
          "FALLGATE_RELEASES holds no build of " + commit + "; .ci/build-releases makes one");
    }
    return release;
  }

  public Path jar() {
    return home.resolve("packaging/target/fallgate.jar");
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

package org.fallgate.gateway;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Things that a test needs from the machine. Without one it skips, or fails when CI=true. */
public final class Needs {
  private Needs() {}

  /** A program on the PATH or in /usr/sbin. */
  public static Path program(String name) {
    return Arrays.stream((System.getenv("PATH") + ":/usr/sbin").split(File.pathSeparator))
        .map(folder -> Path.of(folder, name))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseGet(() -> missing(name + " is not installed"));
  }

  /** The folder of one unpacked dataset, such as "sisfall". */
  public static Path dataset(String name) {
    String root = System.getenv("FALLGATE_DATA");
    if (root == null || !Files.isDirectory(Path.of(root, name))) {
      return missing("FALLGATE_DATA does not name a folder that holds " + name);
    }
    return Path.of(root, name);
  }

  public static <T> T missing(String reason) {
    return "true".equals(System.getenv("CI")) ? fail(reason) : abort(reason);
  }
}

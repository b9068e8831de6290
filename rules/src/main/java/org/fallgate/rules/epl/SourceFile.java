package org.fallgate.rules.epl;

import java.nio.file.Path;

/** The decoded text of one rule file, with the path that messages give for it. */
public record SourceFile(Path path, String text) {
  /** The file's name, without its folder. */
  public String name() {
    return path.getFileName().toString();
  }
}

package org.fallgate.rules.epl;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.nio.file.Path;
import org.apiguardian.api.API;

/** The decoded text of one rule file, with the path that messages give for it. */
@API(status = INTERNAL)
public record SourceFile(Path path, String text) {
  /** The file's name, without its folder. */
  public String name() {
    return path.getFileName().toString();
  }
}

package org.fallgate.cli.option;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.Map;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.PrivateFiles;
import org.fallgate.gateway.web.OfflinePage;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that writes a command's results as a page. */
public final class HtmlFlag {
  @Option(
      names = "--html",
      paramLabel = "OUT.html",
      description = "Also write one page, which needs no network.")
  private @Nullable Path file;

  /** Refuses now what would fail after the work, or would overwrite a recording. */
  public boolean wanted() {
    if (file == null) {
      return false;
    }
    if (Files.exists(file) && !file.toString().matches("(?i).*\\.html?")) {
      throw new BadInputException(
          "--html: " + file + " is there already, and is no page; name one that ends in .html");
    }
    if (!Files.isWritable(Files.exists(file) ? file : file.toAbsolutePath().resolveSibling(""))) {
      throw new BadInputException(
          "--html: cannot write "
              + file
              + "; name a folder that is there, and that you may write in");
    }
    return true;
  }

  /**
   * Does nothing unless it is wanted. The page holds health data, so only its owner can read it.
   */
  public void write(String view, String setup, Map<String, ?> results, PrintWriter err)
      throws IOException {
    if (file != null) {
      Map<String, Object> all = new LinkedHashMap<>(Map.of("view", view, "setup", setup));
      all.putAll(results);
      try (Writer out =
          Channels.newWriter(
              PrivateFiles.open(
                  file,
                  StandardOpenOption.CREATE,
                  StandardOpenOption.WRITE,
                  StandardOpenOption.TRUNCATE_EXISTING),
              StandardCharsets.UTF_8)) {
        OfflinePage.write(out, all);
      }
      err.println("Wrote " + file);
    }
  }
}

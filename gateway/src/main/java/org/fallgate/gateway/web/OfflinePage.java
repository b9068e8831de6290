package org.fallgate.gateway.web;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.Resources;

/**
 * One HTML file that holds some results and the hub page's code to draw them. It needs no network.
 */
public final class OfflinePage {
  private static final String ENTRY = "offline/offline.js";
  private static final List<String> STYLES =
      List.of(
          "styles/uplot.css",
          "styles/theme.css",
          "styles/frame.css",
          "styles/views.css",
          "styles/trace.css");
  private static final Pattern IMPORT = Pattern.compile("from '(?:\\./|\\.\\./([a-z]+/))");

  private OfflinePage() {}

  /** {@code results} is written as JSON, and has a {@code view} that offline.js knows. */
  public static void write(Writer out, Object results) throws IOException {
    Map<String, String> files = PageFiles.mentionedBy(ENTRY + " " + String.join(" ", STYLES));
    Map<String, String> modules = new TreeMap<>();
    files.forEach(
        (name, text) -> {
          if (name.endsWith(".js")) {
            modules.put(name, asDataUrl(name, text));
          }
        });
    String styles = STYLES.stream().map(files::get).collect(Collectors.joining("\n"));
    String[] parts =
        Resources.text(OfflinePage.class, "offline.html").orElseThrow().split("\\{\\{\\w+}}");
    out.append(parts[0])
        .append(styles)
        .append(parts[1])
        .append(Json.write(Map.of("imports", modules)))
        .append(parts[2]);
    // No name or note can end the script element that holds them.
    out.append(Json.write(results).replace("<", "\\u003c")).append(parts[3]);
  }

  /** Such a module has no folder, so it names the others by their whole paths. */
  private static String asDataUrl(String name, String script) {
    String folder = name.substring(0, name.indexOf('/') + 1);
    String linked =
        IMPORT
            .matcher(script)
            .replaceAll(it -> "from '" + Objects.requireNonNullElse(it.group(1), folder));
    return "data:text/javascript;base64,"
        + Base64.getEncoder().encodeToString(linked.getBytes(StandardCharsets.UTF_8));
  }
}

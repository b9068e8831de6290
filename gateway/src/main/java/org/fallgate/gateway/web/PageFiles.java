package org.fallgate.gateway.web;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.gateway.Resources;

/**
 * The page as it is on the class path.
 *
 * @param version changes whenever any of the files does
 * @param index the HTML, which names its files under that version
 * @param inlineScriptHash of the one script inside the HTML, as a content security policy has it
 * @param texts the other files by their path below {@code page/}
 */
record PageFiles(String version, String index, String inlineScriptHash, Map<String, String> texts) {
  /** As in {@code ./dom.js}, {@code ../common/dom.js} or {@code page/worker.js}. */
  private static final Pattern MENTION =
      Pattern.compile("(?:page/|(\\./)|([a-z]+/))([a-z-]+\\.(?:js|css|svg))\\b");

  private static final int VERSION_BYTES = 6;

  /** The version is the one in pom.xml. */
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  private static final Map<String, String> LIBRARY =
      Map.of(
          "widgets/uplot.js", UPLOT + "uPlot.esm.js", "styles/uplot.css", UPLOT + "uPlot.min.css");

  /**
   * Blocks. A class path cannot be listed, so the files are found by the names that they mention.
   */
  static PageFiles read() {
    String watchdog = Resources.text(PageFiles.class, "page/start/watchdog.js").orElseThrow();
    String index =
        Resources.text(PageFiles.class, "page/index.html")
            .orElseThrow()
            .replace("{{watchdog}}", watchdog);
    Map<String, String> texts = new TreeMap<>();
    addMentioned(index, "", texts);
    addMentioned(Resources.text(PageFiles.class, "link.html").orElseThrow(), "", texts);
    String version = HexFormat.of().formatHex(sha256(index + texts), 0, VERSION_BYTES);
    return new PageFiles(
        version,
        index.replace("{{version}}", version),
        "sha256-" + Base64.getEncoder().encodeToString(sha256(watchdog)),
        texts);
  }

  /** The files that a text mentions, and those that they mention in turn. */
  static Map<String, String> mentionedBy(String source) {
    Map<String, String> texts = new TreeMap<>();
    addMentioned(source, "", texts);
    return texts;
  }

  private static void addMentioned(String source, String ownFolder, Map<String, String> texts) {
    for (Matcher mention = MENTION.matcher(source); mention.find(); ) {
      String folder = mention.group(1) != null ? ownFolder : Objects.toString(mention.group(2), "");
      String name = folder + mention.group(3);
      String text =
          Resources.text(PageFiles.class, LIBRARY.getOrDefault(name, "page/" + name)).orElse(null);
      if (text != null && texts.putIfAbsent(name, text) == null) {
        addMentioned(text, folder, texts);
      }
    }
  }

  private static byte[] sha256(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}

package org.fallgate.gateway.setup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.PrivateFiles;
import org.fallgate.gateway.Resources;

/** A first config, with comments, fresh tokens and a hub id of its own. */
public final class NewConfig {
  public static final String FILE_NAME = "fallgate.yaml";

  public static final String SITE_RULES = "site-rules";
  private static final int TOKEN_BYTES = 16;

  private static final List<Pattern> IDENTITY =
      Stream.of("data_dir: ", "  id: ", "  port: ")
          .map(key -> Pattern.compile("(?m)^" + key + ".*$"))
          .toList();
  private static final String CHANCE = "\\p{XDigit}{32}|timezone: .*";

  private NewConfig() {}

  /** Writes the file, readable only by its owner, and makes the folder for site rules beside it. */
  public static void write(Path file, int port) {
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      throw new BadInputException(file + ": is there already; edit it, or name another place");
    }
    try {
      String text = text(port);
      Files.createDirectories(file.toAbsolutePath().resolveSibling(SITE_RULES));
      Files.writeString(PrivateFiles.createFile(file), text);
    } catch (IOException e) {
      throw new BadInputException(
          file + ": cannot be written; name a folder that you may write in");
    }
  }

  /** A hub that is set up again keeps its data folder, its id and its port. */
  public static String keepingIdentity(String fresh, String old) {
    String text = fresh;
    for (Pattern line : IDENTITY) {
      Matcher found = line.matcher(old);
      text =
          found.find()
              ? line.matcher(text).replaceFirst(Matcher.quoteReplacement(found.group()))
              : text;
    }
    return text;
  }

  /** Whether this is what {@code init} wrote, for whichever hub. */
  public static boolean isUnedited(String text) {
    String fresh = keepingIdentity(text(0), text);
    return fresh.replaceAll(CHANCE, "").equals(text.replaceAll(CHANCE, ""));
  }

  public static String token() {
    byte[] token = new byte[TOKEN_BYTES];
    new SecureRandom().nextBytes(token);
    return HexFormat.of().formatHex(token);
  }

  public static String text(int port) {
    SecureRandom random = new SecureRandom();
    String template =
        Resources.text(NewConfig.class, FILE_NAME)
            .orElseThrow()
            .replace("${TIMEZONE}", ZoneId.systemDefault().getId())
            .replace("${HUB_ID}", "home-" + HexFormat.of().toHexDigits(random.nextInt()))
            .replace("${PORT}", String.valueOf(port))
            .replace("${SITE_RULES}", SITE_RULES);
    return Pattern.compile("${TOKEN}", Pattern.LITERAL)
        .matcher(template)
        .replaceAll(each -> token());
  }
}

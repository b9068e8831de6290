package org.fallgate.gateway.notification;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.gateway.Hmac;
import org.fallgate.gateway.channel.Message.Buttons;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.IncidentState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Links and replies that answer one incident each, without a token. Any thread may call. */
public final class AckLinks {
  /** Stands for the incident in the links of a test. */
  public static final String TEST = "test0000-0000-0000-0000-000000000000";

  private static final Logger LOG = LoggerFactory.getLogger(AckLinks.class);
  private static final int SECRET_BYTES = 32;

  private static final Pattern REPLY =
      Pattern.compile("((ack|arrived|check|out)\\.([\\w-]{1,64})\\.(\\d{1,9}))\\.([\\w-]{22})");

  /** They are as long as real ones, and answer nothing. */
  static Buttons testButtons(String baseUrl) {
    String url = baseUrl + "/ack/" + TEST + "/" + "0".repeat(22);
    return new Buttons(url, url + "/arrived", "test", "test", null, null);
  }

  /**
   * What a button posts where others may read it. The count ties it to one opening, or one arrival,
   * so that posting it again does nothing.
   */
  public record Reply(String action, String incident, int count) {
    /** With these two actions, {@code incident} is an alert about an unwatched resident. */
    public static final String CHECK = "check";

    public static final String OUT = "out";

    public static Reply coming(Incident incident) {
      return new Reply("ack", incident.id(), incident.status().rounds().reopenings());
    }

    public static Reply here(Incident incident) {
      return new Reply("arrived", incident.id(), incident.status().rounds().arrivals());
    }
  }

  private final byte[] secret;
  private volatile String baseUrl = "";

  private AckLinks(byte[] secret) {
    this.secret = secret;
  }

  /** Keeps its secret outside the database, so that links outlive a damaged one. */
  public static AckLinks open(Path dataDir) {
    Path file = dataDir.resolve("links.key");
    byte[] secret = new byte[SECRET_BYTES];
    new SecureRandom().nextBytes(secret);
    try {
      if (Files.exists(file) && Files.size(file) == SECRET_BYTES) {
        return new AckLinks(Files.readAllBytes(file));
      }
      // A temporary file is readable by its owner alone.
      Path draft = Files.write(Files.createTempFile(dataDir, "links", ".new"), secret);
      Files.move(draft, file, java.nio.file.StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      LOG.warn(
          "Cannot keep {} ({}); acknowledge links will not survive a restart", file, e.toString());
    }
    return new AckLinks(secret);
  }

  /** Says where people reach the hub, which is known once it listens. */
  public void serveAt(String url) {
    baseUrl = url;
  }

  public String baseUrl() {
    return baseUrl;
  }

  Buttons buttons(Incident incident) {
    if (!incident.awaitsSomeone()) {
      return Buttons.NONE;
    }
    String url = baseUrl + path(incident.id());
    boolean open = incident.is(IncidentState.OPEN);
    return new Buttons(
        open ? url : null,
        url + "/arrived",
        open ? signed(Reply.coming(incident)) : null,
        signed(Reply.here(incident)),
        null,
        null);
  }

  /** They answer one alert about an unwatched resident, and no later one. */
  Buttons unwatchedButtons(String alert) {
    String url = baseUrl + "/unwatched/" + alert + "/" + key(alert);
    return new Buttons(
        url,
        null,
        signed(new Reply(Reply.CHECK, alert, 0)),
        null,
        url + "/out",
        signed(new Reply(Reply.OUT, alert, 0)));
  }

  /** Of the link that answers this incident. */
  public String path(String incident) {
    return "/ack/" + incident + "/" + key(incident);
  }

  private String signed(Reply reply) {
    String text = reply.action + "." + reply.incident + "." + reply.count;
    return text + "." + signature("reply " + text);
  }

  /** Empty unless this hub signed the text. */
  public Optional<Reply> verified(String text) {
    Matcher parts = REPLY.matcher(text.strip());
    return parts.matches()
            && new Secret(signature("reply " + parts.group(1))).matches(parts.group(5))
        ? Optional.of(new Reply(parts.group(2), parts.group(3), Integer.parseInt(parts.group(4))))
        : Optional.empty();
  }

  public boolean opens(String incident, String key) {
    return new Secret(key(incident)).matches(key);
  }

  private String key(String incident) {
    return signature("ack " + incident);
  }

  private String signature(String text) {
    byte[] mac = Arrays.copyOf(Hmac.sha256(secret, text), 16);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(mac);
  }

  /** Tells this installation from others, and gives nothing of the secret away. */
  public String fingerprint() {
    return HexFormat.of().formatHex(Hmac.sha256(secret, "fingerprint"), 0, 4);
  }
}

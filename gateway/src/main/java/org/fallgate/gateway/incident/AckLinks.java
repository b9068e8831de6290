package org.fallgate.gateway.incident;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import org.fallgate.gateway.Hmac;
import org.fallgate.gateway.config.Secret;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Links that acknowledge one incident each, without a token. Any thread may call. */
public final class AckLinks {
  private static final Logger LOG = LoggerFactory.getLogger(AckLinks.class);
  private static final int SECRET_BYTES = 32;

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

  String url(String incident) {
    return baseUrl + "/ack/" + incident + "/" + key(incident);
  }

  public boolean opens(String incident, String key) {
    return new Secret(key(incident)).matches(key);
  }

  private String key(String incident) {
    byte[] mac = Arrays.copyOf(Hmac.sha256(secret, "ack " + incident), 16);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(mac);
  }

  /** Tells this installation from others, and gives nothing of the secret away. */
  public String fingerprint() {
    return HexFormat.of().formatHex(Hmac.sha256(secret, "fingerprint"), 0, 4);
  }
}

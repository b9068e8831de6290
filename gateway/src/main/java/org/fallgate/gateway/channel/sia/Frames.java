package org.fallgate.gateway.channel.sia;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.fallgate.gateway.config.Secret;
import org.jspecify.annotations.Nullable;

/** Writes one account's frames, and reads the answers to them. Any thread may call. */
final class Frames {
  private static final int BLOCK_BYTES = 16;
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("'_'HH:mm:ss,MM-dd-uuuu", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** Some receivers leave out a leading zero. */
  private static final DateTimeFormatter THEIR_STAMP =
      DateTimeFormatter.ofPattern("'_'H:m:s,M-d-uuuu", Locale.ROOT).withZone(ZoneOffset.UTC);

  private static final String STAMP_TEXT = "_\\d\\d?:\\d\\d?:\\d\\d?,\\d\\d?-\\d\\d?-\\d{4}";
  private static final Pattern FRAME = Pattern.compile("\n(\\p{XDigit}{4})(\\p{XDigit}{4})(.*)\r");
  private static final Pattern ANSWER =
      Pattern.compile("\"(\\*?)([A-Z]{3})\"(\\d{4})[^#\\[]*(?:#(\\p{XDigit}+))?\\[(.*)");

  /** What the centre made of a frame. */
  sealed interface Answer {}

  record Accepted() implements Answer {}

  /** A NAK, with the centre's own time. */
  record WrongTime(Instant centreTime) implements Answer {}

  record Refused(String reason) implements Answer {}

  private final Account account;

  Frames(Account account) {
    this.account = account;
  }

  /** {@code code} is two letters of SIA DC-03. */
  String event(int sequence, String code, int zone, Instant now) {
    String data = String.format(Locale.ROOT, "#%s|Nri1/%s%03d", account.number(), code, zone);
    return frame("SIA-DCS", sequence, data, now);
  }

  String linkTest(int sequence, Instant now) {
    return frame("NULL", sequence, "", now);
  }

  /** A plain frame needs no time stamp, and without one no wrong clock can get it refused. */
  private String frame(String token, int sequence, String data, Instant now) {
    Secret key = account.key();
    String body =
        String.format(
            Locale.ROOT,
            "\"%s\"%04dR%sL%s#%s[%s",
            key == null ? token : "*" + token,
            sequence,
            account.receiver(),
            account.prefix(),
            account.number(),
            key == null ? data + "]" : encrypt(key, "|" + data + "]" + STAMP.format(now)));
    return wrap(body);
  }

  static String wrap(String body) {
    return "\n%04X%04X%s\r".formatted(crc(body), body.length(), body);
  }

  /** CRC-16/ARC. */
  private static int crc(String body) {
    int crc = 0;
    for (byte next : body.getBytes(StandardCharsets.ISO_8859_1)) {
      crc ^= next & 0xFF;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >>> 1) ^ ((crc & 1) == 0 ? 0 : 0xA001);
      }
    }
    return crc;
  }

  /** The IV is fixed at zero, so the random padding in front is what makes each message differ. */
  private static String encrypt(Secret key, String content) {
    StringBuilder padded = new StringBuilder();
    RANDOM
        .ints(BLOCK_BYTES - content.length() % BLOCK_BYTES, 'A', 'Z' + 1)
        .forEach(padded::appendCodePoint);
    byte[] plain = padded.append(content).toString().getBytes(StandardCharsets.US_ASCII);
    return HEX.formatHex(aes(Cipher.ENCRYPT_MODE, key, plain));
  }

  private static byte[] aes(int mode, Secret key, byte[] blocks) {
    try {
      Cipher cipher = Cipher.getInstance("AES/CBC/NoPadding");
      cipher.init(
          mode,
          new SecretKeySpec(HEX.parseHex(key.reveal()), "AES"),
          new IvParameterSpec(new byte[BLOCK_BYTES]));
      return cipher.doFinal(blocks);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every Java has AES", e);
    }
  }

  Answer read(String frame, int sequence) {
    Matcher parts = FRAME.matcher(frame);
    if (!parts.matches()) {
      return frame.startsWith("\"")
          ? new Refused("the centre refused the message; check the account")
          : new Refused("the answer is not SIA DC-09; check the host and port");
    }
    String body = parts.group(3);
    Matcher answer = ANSWER.matcher(body);
    if (Integer.parseInt(parts.group(1), 16) != crc(body)
        || Integer.parseInt(parts.group(2), 16) != body.length()
        || !answer.matches()) {
      return new Refused("the centre's answer was damaged");
    }
    return switch (answer.group(2)) {
      case "ACK" -> acknowledgement(answer, sequence);
      case "NAK" -> refusal(answer.group(5));
      case "DUH" -> new Refused("the centre cannot use the message (DUH); check the key");
      default -> new Refused("the centre answered " + answer.group(2));
    };
  }

  private Answer acknowledgement(Matcher answer, int sequence) {
    String number = answer.group(4);
    if (Integer.parseInt(answer.group(3)) != sequence
        || (number != null && !unpadded(number).equalsIgnoreCase(unpadded(account.number())))) {
      return new Refused("the centre acknowledged another message");
    }
    Secret key = account.key();
    return key == null || (!answer.group(1).isEmpty() && madeWith(key, answer.group(5)))
        ? new Accepted()
        : new Refused("the centre's answer was not encrypted with this key; check the key");
  }

  private static String unpadded(String number) {
    return number.replaceFirst("^0+", "");
  }

  private static boolean madeWith(Secret key, String hex) {
    if (hex.length() % (2 * BLOCK_BYTES) != 0 || !hex.matches("\\p{XDigit}+")) {
      return false;
    }
    byte[] plain = aes(Cipher.DECRYPT_MODE, key, HEX.parseHex(hex));
    return stamp(new String(plain, StandardCharsets.ISO_8859_1)) != null;
  }

  private static Answer refusal(String content) {
    Instant centreTime = stamp(content);
    return centreTime == null ? new Refused(Transmitter.NAK) : new WrongTime(centreTime);
  }

  private static @Nullable Instant stamp(String content) {
    Matcher found = Pattern.compile("](" + STAMP_TEXT + ")").matcher(content);
    try {
      return found.find() ? THEIR_STAMP.parse(found.group(1), Instant::from) : null;
    } catch (DateTimeParseException e) {
      return null;
    }
  }
}

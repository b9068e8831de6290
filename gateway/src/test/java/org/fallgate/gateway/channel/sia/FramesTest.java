package org.fallgate.gateway.channel.sia;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.HexFormat;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.fallgate.gateway.config.Secret;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FramesTest {
  private static final Frames PLAIN = frames(null);

  /** Made by pysiaalarm 3.2.2, with the key "0123456789ABCDEF" as text. */
  private static final String ENCRYPTED_ACK =
      "\"*ACK\"0007R0L0#5678[A4FA9120BD2ED9578AF333CC09CDBB3D1DF526B295F87C44112E2BA9D4F1EABF";

  private static Frames frames(String key) {
    return new Frames(
        new Account("host", 1, "5678", "0", "0", key == null ? null : new Secret(key)));
  }

  @Test
  void wrapsABodyAsAReceiverAcceptsIt() {
    assertThat(Frames.wrap("\"SIA-DCS\"0001L0#5678[#5678|Nri1/MA001]"))
        .startsWith("\n2C940026\"")
        .endsWith("]\r");
    assertThat(PLAIN.event(7, "MA", 12, Instant.EPOCH))
        .isEqualTo(Frames.wrap("\"SIA-DCS\"0007R0L0#5678[#5678|Nri1/MA012]"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "ACK"0007R0L0#5678[]                    | Accepted
          "ACK"0007L0#005678[]_10:00:00,01-02-2026 | Accepted
          "ACK"0006R0L0#5678[]                    | another message
          "ACK"0007R0L0#5679[]                    | another message
          "DUH"0007R0L0#5678[]                    | DUH
          "RSP"0007R0L0#5678[]                    | answered RSP
          "NAK"0000R0L0A0[]_10:00:00,01-02-2026   | 2026-01-02T10:00:00Z
          "NAK"0000R0L0A0[]_10:00:00,1-2-2026     | 2026-01-02T10:00:00Z
          "NAK"0000R0L0A0[]_99:00:00,01-02-2026   | NAK
          ACK                                     | damaged
          """)
  void onlyThisMessagesAckIsAccepted(String body, String outcome) {
    assertThat(PLAIN.read(Frames.wrap(body), 7)).asString().contains(outcome);
  }

  @Test
  void aDamagedOrUnframedAckIsNone() {
    String ack = Frames.wrap("\"ACK\"0007R0L0#5678[]");
    for (String text :
        new String[] {ack.replace("R0", "R1"), ack.strip(), "\"ACK\"", "\n\r", "HTTP/1.1 400\r"}) {
      assertThat(PLAIN.read(text, 7)).isInstanceOf(Frames.Refused.class);
    }
  }

  @Test
  void anEncryptedMessageNeedsAnAckUnderTheSameKey() {
    Frames right = frames("30313233343536373839414243444546");
    assertThat(right.read(Frames.wrap(ENCRYPTED_ACK), 7)).isInstanceOf(Frames.Accepted.class);
    for (Frames.Answer answer :
        new Frames.Answer[] {
          frames("00".repeat(16)).read(Frames.wrap(ENCRYPTED_ACK), 7),
          right.read(Frames.wrap("\"ACK\"0007R0L0#5678[]"), 7),
          right.read(Frames.wrap(ENCRYPTED_ACK + "00"), 7)
        }) {
      assertThat(answer).asString().contains("check the key");
    }
  }

  @Test
  void anEncryptedAckMayHaveAOneDigitMonth() throws GeneralSecurityException {
    byte[] key = new byte[16];
    Cipher aes = Cipher.getInstance("AES/CBC/NoPadding");
    aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(key));
    byte[] content = "XXXXXXXXXXXX]_10:00:00,1-02-2026".getBytes(StandardCharsets.US_ASCII);
    String ack = "\"*ACK\"0007R0L0#5678[" + HexFormat.of().formatHex(aes.doFinal(content));
    assertThat(frames("00".repeat(16)).read(Frames.wrap(ack), 7))
        .isInstanceOf(Frames.Accepted.class);
  }
}

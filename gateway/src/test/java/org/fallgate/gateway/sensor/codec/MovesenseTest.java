package org.fallgate.gateway.sensor.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MovesenseTest {
  // Captured: github.com/sensein/movesense-py, tests/fixtures/validation/fixture.json.
  static final String PAYLOAD =
      "aca1020094b578bf399b8840cdb20d4155ff7cbf6a60884092c70c4182627cbfa2e988405da00c418bf871bf"
          + "71248940c38c0c4148e17abf713daabf3333b3bec3f568bf713daabf3e0ad7beae4721bff628bcbf3e0a"
          + "d7beae4721bf3333b3bf3e0ad7be";
  private static final String PACKET = "0263" + PAYLOAD + " ";

  @Test
  void aCapturedPacketDecodesAfterTheReplyToOurSubscription() {
    Decoded decoded = Decoded.of(Codec.MOVESENSE, "0163c800 " + PACKET);

    assertThat(decoded.badFrames).isZero();
    assertThat(decoded.readings).hasSize(4);
    assertThat(decoded.readings.get(0).t()).isEqualTo(172.460);
    assertThat(decoded.readings.get(3).t()).isCloseTo(172.460 + 3 / 104.0, within(1e-6));
    decoded.assertReading(0, "-0.09907 0.43531 0.90308 -0.98 -1.33 -0.35");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "02",
        "0263aca102",
        "036300112233",
        "0207" + PAYLOAD,
        "026300000000ffffffff0000000000000000000000000000000000000000"
      })
  void aBadPacketIsCountedAndTheNextIsRead(String bad) {
    Decoded decoded = Decoded.of(Codec.MOVESENSE, bad + " " + PACKET);

    assertThat(decoded.badFrames).isEqualTo(1);
    assertThat(decoded.readings).hasSize(4);
  }

  @Property(seed = "1")
  void aPacketContinuedAtAnyByteReadsTheSame(@ForAll @IntRange(min = 1, max = 99) int at) {
    String parts = "0263" + PAYLOAD.substring(0, 2 * at) + " 0363" + PAYLOAD.substring(2 * at);

    assertThat(Decoded.of(Codec.MOVESENSE, PACKET + parts).readings)
        .isEqualTo(Decoded.of(Codec.MOVESENSE, PACKET + PACKET).readings);
  }

  @Property(seed = "2")
  void aPacketCutAtAnyByteGivesNoFalseReading(@ForAll @IntRange(min = 1, max = 101) int at) {
    String cut = PACKET.substring(0, 2 * at) + " " + PACKET.substring(2 * at);

    Decoded decoded = Decoded.of(Codec.MOVESENSE, PACKET + cut + PACKET);

    assertThat(decoded.badFrames).isPositive();
    assertThat(decoded.readings).isEqualTo(Decoded.of(Codec.MOVESENSE, PACKET + PACKET).readings);
  }
}

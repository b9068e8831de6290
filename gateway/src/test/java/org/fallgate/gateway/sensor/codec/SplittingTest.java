package org.fallgate.gateway.sensor.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fallgate.gateway.signal.Sample;

class SplittingTest {
  private static final int FRAMES = 30;

  /** Movesense packets state no length, so they split only as {@link MovesenseTest} has it. */
  @Property(seed = "3", tries = 500)
  void howeverAByteStreamIsSplitItReadsTheSame(@ForAll Codec codec, @ForAll long seed) {
    Assume.that(codec != Codec.MOVESENSE);
    Random random = new Random(seed);
    List<byte[]> frames = frames(codec, random);

    Decoded split = Decoded.of(codec, split(frames, random));

    assertThat(split.readings).hasSize(FRAMES).isEqualTo(Decoded.of(codec, frames).readings);
    assertThat(split.badFrames).isZero();
  }

  @Property(seed = "4", tries = 500)
  void afterGarbageAndShredsTheDecoderFindsItsPlace(@ForAll Codec codec, @ForAll long seed) {
    Random random = new Random(seed);
    List<byte[]> mess = new ArrayList<>(split(frames(codec, random), random));
    for (int i = 0; i < 10; i++) {
      mess.set(random.nextInt(mess.size()), bytes(random, 1 + random.nextInt(600)));
    }
    List<byte[]> frames = frames(codec, random);
    mess.addAll(frames);

    Decoded decoded = Decoded.of(codec, mess);

    assertThat(decoded.badFrames).isPositive();
    assertThat(decoded.readings).allMatch(PlausibleRange::reading);
    List<Sample> clean = Decoded.of(codec, frames).readings;
    assertThat(decoded.readings).endsWith(clean.subList(6, clean.size()).toArray(Sample[]::new));
  }

  private static List<byte[]> frames(Codec codec, Random random) {
    HexFormat hex = HexFormat.of();
    boolean longer = random.nextBoolean();
    String date = longer ? "1a0c19173b3be703" : "";
    boolean packed = longer && codec == Codec.METAMOTION;
    int size = packed ? 18 : 6;
    return IntStream.range(0, packed ? FRAMES / 3 : FRAMES)
        .mapToObj(
            i ->
                switch (codec) {
                  case WITMOTION -> hex.parseHex("5561" + hex.formatHex(bytes(random, 18)) + date);
                  case METAMOTION ->
                      hex.parseHex(
                          (packed ? "0305%s1305%s" : "0304%s1304%s")
                              .formatted(
                                  hex.formatHex(bytes(random, size)),
                                  hex.formatHex(bytes(random, size))));
                  case MOVESENSE -> hex.parseHex("0263" + MovesenseTest.PAYLOAD);
                  case UART, HM10 ->
                      ("\r\n" + i * 10 + "," + random.nextGaussian() + ",0,1,2,3,4\n")
                          .getBytes(StandardCharsets.US_ASCII);
                })
        .toList();
  }

  private static List<byte[]> split(List<byte[]> frames, Random random) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    frames.forEach(joined::writeBytes);
    byte[] all = joined.toByteArray();
    int longest = 1 + random.nextInt(244);
    List<byte[]> parts = new ArrayList<>();
    for (int at = 0, end; at < all.length; at = end) {
      end = Math.min(all.length, at + random.nextInt(longest + 1));
      parts.add(Arrays.copyOfRange(all, at, end));
    }
    return parts;
  }

  private static byte[] bytes(Random random, int count) {
    byte[] bytes = new byte[count];
    random.nextBytes(bytes);
    return bytes;
  }
}

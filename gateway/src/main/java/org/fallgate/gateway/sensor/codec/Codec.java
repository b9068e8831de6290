package org.fallgate.gateway.sensor.codec;

import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/** The kinds of wearable that the gateway understands. */
public enum Codec {
  WITMOTION(WitMotion.PROFILE, WitMotion::new, WitMotion.RATE_HZ),
  MOVESENSE(Movesense.PROFILE, Movesense::new, Movesense.RATE_HZ),
  METAMOTION(MetaMotion.PROFILE, MetaMotion::new, MetaMotion.RATE_HZ),
  UART(TextLines.NORDIC_UART, TextLines::new, TimeBase.UNKNOWN_RATE),
  HM10(TextLines.HM10, TextLines::new, TimeBase.UNKNOWN_RATE);

  private final GattProfile profile;
  private final Supplier<Decoder> decoders;
  private final double nominalHz;

  Codec(GattProfile profile, Supplier<Decoder> decoders, double nominalHz) {
    this.profile = profile;
    this.decoders = decoders;
    this.nominalHz = nominalHz;
  }

  /** The codec with this name, in any letter case. */
  public static Optional<Codec> named(String name) {
    return Arrays.stream(values()).filter(codec -> codec.id().equalsIgnoreCase(name)).findFirst();
  }

  /** The codec that suits a device, going by the name and services that it advertises. */
  public static Optional<Codec> recognise(String name, Collection<String> services) {
    // Declaration order matters: branded sensors may also offer a generic serial service.
    return Arrays.stream(values())
        .filter(
            codec ->
                services.contains(codec.profile.service())
                    || codec.profile.namePrefixes().stream().anyMatch(name::startsWith))
        .findFirst();
  }

  /** The name used in the configuration. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  public GattProfile profile() {
    return profile;
  }

  Decoder newDecoder() {
    return decoders.get();
  }

  /** Not a number if the sensor chooses its rate. */
  public double nominalHz() {
    return nominalHz;
  }
}

package org.fallgate.gateway.sensor.codec;

import org.fallgate.gateway.signal.Sample;

/** Turns one connection's notifications into readings. One thread at a time; never throws. */
interface Decoder {

  /** The time of a reading from a device that has no clock. */
  double NO_CLOCK = Double.NaN;

  void decode(byte[] notification, Output output);

  /** Takes what a decoder finds. */
  interface Output {
    /** A reading timed by the device's own clock, or with {@link #NO_CLOCK}. */
    void reading(Sample reading);

    void battery(int percent);

    /** The wearer calls for help. */
    void help();

    void badFrame();
  }
}

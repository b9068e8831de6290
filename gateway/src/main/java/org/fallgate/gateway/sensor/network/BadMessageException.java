package org.fallgate.gateway.sensor.network;

/** A sensor's message that cannot be used. The text tells the sender what to change. */
public final class BadMessageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean phoneSetting;

  BadMessageException(String message) {
    this(message, false);
  }

  BadMessageException(String message, boolean phoneSetting) {
    super(message, null, false, false);
    this.phoneSetting = phoneSetting;
  }

  /** Whether the remedy is a setting in Sensor Logger, which can show the text to its user. */
  public boolean phoneSetting() {
    return phoneSetting;
  }
}

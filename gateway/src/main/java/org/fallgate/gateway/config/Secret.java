package org.fallgate.gateway.config;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;

/** A token, password or address that must not reach a log: printing it shows nothing. */
public record Secret(String reveal) {

  /** Compares in a time that depends only on the candidate's length. */
  public boolean matches(String candidate) {
    return MessageDigest.isEqual(
        candidate.getBytes(StandardCharsets.UTF_8), reveal.getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public String toString() {
    return "(secret)";
  }
}

package org.fallgate.rules;

/** A rule file or parameter that cannot be used. The message names the place and the remedy. */
public final class RuleException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public RuleException(String message) {
    super(message);
  }
}

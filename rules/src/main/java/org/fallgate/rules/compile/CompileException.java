package org.fallgate.rules.compile;

/** Rule files that do not compile. The message has a line for each mistake, with its remedy. */
public final class CompileException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  CompileException(String message) {
    super(message);
  }
}

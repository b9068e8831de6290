package org.fallgate.rules.compile;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** Rule files that do not compile. The message has a line for each mistake, with its remedy. */
@API(status = INTERNAL)
public final class CompileException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  CompileException(String message) {
    super(message);
  }
}

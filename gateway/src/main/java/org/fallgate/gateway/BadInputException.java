package org.fallgate.gateway;

/**
 * Something a user supplied cannot be used. The message is one line with the file, the place and
 * the remedy; the command line prints it and exits with 2.
 */
public class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }
}

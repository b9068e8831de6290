package org.fallgate.gateway.delivery;

import java.time.Duration;
import java.util.concurrent.CompletionException;

/** Why a message was not taken. The text is shown in logs and status, so it holds no address. */
public final class SendException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Duration retryAfter;
  private final boolean gone;

  /**
   * @param retryAfter the pause that the receiver asked for, or zero
   * @param gone the receiver asked never to be sent this again
   */
  public SendException(String reason, Duration retryAfter, boolean gone) {
    super(reason, null, false, false);
    this.retryAfter = retryAfter;
    this.gone = gone;
  }

  public SendException(String reason) {
    this(reason, Duration.ZERO, false);
  }

  /** The reason behind a failed future. */
  public static SendException of(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    return cause instanceof SendException known
        ? known
        : new SendException(cause.getClass().getSimpleName());
  }

  public String reason() {
    return String.valueOf(getMessage());
  }

  Duration retryAfter() {
    return retryAfter;
  }

  boolean gone() {
    return gone;
  }
}

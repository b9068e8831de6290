package org.fallgate.gateway.delivery;

import java.time.Duration;
import java.util.concurrent.CompletionException;

/** Why a message was not taken. The text is shown in logs and status, so it holds no address. */
public final class SendException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Duration retryAfter;
  private final boolean gone;
  private final boolean throttled;
  private final int status;

  /**
   * @param retryAfter the pause that the receiver asked for, or zero
   * @param gone the receiver asked never to be sent this again
   */
  public SendException(String reason, Duration retryAfter, boolean gone) {
    this(reason, retryAfter, gone, !retryAfter.isZero(), 0);
  }

  private SendException(
      String reason, Duration retryAfter, boolean gone, boolean throttled, int status) {
    super(reason, null, false, false);
    this.throttled = throttled;
    this.status = status;
    this.retryAfter = retryAfter;
    this.gone = gone;
  }

  public SendException(String reason) {
    this(reason, Duration.ZERO, false);
  }

  /** An HTTP status other than 2xx. */
  static SendException answered(int status, Duration retryAfter) {
    return new SendException(
        "the receiver answered " + status, retryAfter, status == 410, status == 429, status);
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

  /** The HTTP status, or 0 if there was no answer. */
  int status() {
    return status;
  }

  Duration retryAfter() {
    return retryAfter;
  }

  /** The receiver said that too much is being sent, and may ban a client that goes on. */
  boolean throttled() {
    return throttled;
  }

  boolean gone() {
    return gone;
  }
}

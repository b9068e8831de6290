package org.fallgate.gateway.channel;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Why a message was not taken. The text is shown in logs and status, so it holds no address. */
public final class SendException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Time-out, conflict, locked, too early and too many: these 4xx answers pass by themselves. */
  private static final Set<Integer> PASSING = Set.of(408, 409, 423, 425, 429);

  private final int status;
  private final Duration retryAfter;

  /** A failure that may pass. */
  public SendException(String reason) {
    this(reason, 0, Duration.ZERO);
  }

  private SendException(String reason, int status, Duration retryAfter) {
    super(reason, null, false, false);
    this.status = status;
    this.retryAfter = retryAfter;
  }

  /**
   * An HTTP status other than 2xx.
   *
   * @param retryAfter the pause that the receiver asked for, or zero
   */
  public static SendException answered(int status, Duration retryAfter) {
    return new SendException("the receiver answered " + status, status, retryAfter);
  }

  /** The same, followed by the receiver's own words, if there are any. */
  SendException saying(String words) {
    return words.isEmpty() ? this : new SendException(reason() + ": " + words, status, retryAfter);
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
  public int status() {
    return status;
  }

  public Duration retryAfter() {
    return retryAfter;
  }

  /** The receiver said that too much is being sent, and may ban a client that goes on. */
  public boolean throttled() {
    return status == 429;
  }

  /** It will be refused again until someone changes something. Redirects are never followed. */
  public boolean permanent() {
    return status >= 300 && status < 500 && !PASSING.contains(status);
  }

  /** The receiver asked never to be sent this again. */
  public boolean gone() {
    return status == 410;
  }

  /** Completes with why the attempt failed, or with nothing if it worked. */
  public static CompletableFuture<Optional<String>> reasonOf(CompletableFuture<Void> attempt) {
    return attempt.handle(
        (done, failure) -> Optional.ofNullable(failure).map(it -> of(it).reason()));
  }
}

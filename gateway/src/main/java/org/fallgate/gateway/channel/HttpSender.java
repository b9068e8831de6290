package org.fallgate.gateway.channel;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.net.Failures;
import org.fallgate.gateway.net.ReceiverWords;
import org.fallgate.gateway.net.WebClient;
import org.fallgate.gateway.net.WebRequest;
import org.jspecify.annotations.Nullable;

/** Decides whether a web server has taken a request. Any thread may call. */
public record HttpSender(WebClient client) {
  public static final String JSON = "application/json";

  private static final long TIMEOUT_SECONDS = 15;
  private static final long REASON_SECONDS = 1;

  /** The answer counts from its headers, so an endless body cannot hold the channel. */
  public CompletableFuture<Void> send(WebRequest request) {
    return inTime(
        client.exchange(
            request,
            (response, result) -> {
              if (response.statusCode() / 100 == 2) {
                result.complete(null);
              } else {
                refuse(response, request, result);
              }
            }));
  }

  /** The status stands even if the reason never comes. */
  private static void refuse(
      HttpClientResponse response, WebRequest request, CompletableFuture<Void> result) {
    Buffer body = Buffer.buffer();
    CompletableFuture<String> words = new CompletableFuture<>();
    Runnable enough =
        () ->
            words.complete(
                ReceiverWords.of(
                    body.getString(0, Math.min(body.length(), ReceiverWords.MAX_BYTES)), request));
    response.handler(
        part -> {
          if (!words.isDone() && body.appendBuffer(part).length() >= ReceiverWords.MAX_BYTES) {
            enough.run();
          }
        });
    response.endHandler(end -> enough.run()).exceptionHandler(broken -> words.complete(""));
    SendException refusal = refusal(response);
    words
        .completeOnTimeout("", REASON_SECONDS, TimeUnit.SECONDS)
        .thenAccept(said -> result.completeExceptionally(refusal.saying(said)));
  }

  /** Connects, and sends nothing. */
  public CompletableFuture<Void> reach(WebRequest request) {
    return inTime(client.reach(request));
  }

  private static CompletableFuture<Void> inTime(CompletableFuture<Void> exchange) {
    return exchange
        .orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS)
        .exceptionallyCompose(failure -> CompletableFuture.failedFuture(explained(failure)));
  }

  public static SendException explained(Throwable failure) {
    return failure instanceof SendException known
        ? known
        : new SendException(Failures.describe(failure));
  }

  public static SendException refusal(HttpClientResponse response) {
    return SendException.answered(response.statusCode(), pause(response.getHeader("Retry-After")));
  }

  /** Retry-After is either seconds or a date (RFC 9110, section 10.2.3). */
  private static Duration pause(@Nullable String retryAfter) {
    if (retryAfter == null) {
      return Duration.ZERO;
    }
    if (retryAfter.matches("\\d{1,9}")) {
      return Duration.ofSeconds(Long.parseLong(retryAfter));
    }
    try {
      ZonedDateTime until = ZonedDateTime.parse(retryAfter, DateTimeFormatter.RFC_1123_DATE_TIME);
      return Duration.between(Instant.now(), until);
    } catch (DateTimeParseException e) {
      return Duration.ZERO;
    }
  }
}

package org.fallgate.gateway.delivery;

import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.fallgate.gateway.config.Secret;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Outgoing HTTP. The JDK's client keeps TLS and name look-ups off the event loop that samples
 * arrive on. It follows no redirect, which could carry a token elsewhere. Any thread may call.
 */
final class HttpSender {
  private static final Logger LOG = LoggerFactory.getLogger(HttpSender.class);
  private static final long TIMEOUT_SECONDS = 15;

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static HttpRequest.Builder request(Secret url) {
    return HttpRequest.newBuilder(URI.create(url.reveal())).header("User-Agent", "Fallgate");
  }

  static HttpRequest.Builder post(Secret url, @Nullable Secret token, String json) {
    HttpRequest.Builder request =
        request(url)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(json));
    return token == null ? request : request.header("Authorization", "Bearer " + token.reveal());
  }

  CompletableFuture<Void> send(HttpRequest.Builder request) {
    // As a stream, the answer counts from its headers: an endless body cannot hold the channel.
    CompletableFuture<HttpResponse<InputStream>> exchange =
        client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofInputStream());
    // The client's own time-outs run on the wall clock before Java 21 (JDK-8309939).
    return exchange
        .copy()
        .orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS)
        .handle(
            (response, failure) -> {
              if (failure != null) {
                exchange.cancel(true);
                throw new SendException(describe(failure));
              }
              check(response);
              return null;
            });
  }

  private static void check(HttpResponse<InputStream> response) {
    try {
      response.body().close();
    } catch (IOException e) {
      LOG.debug("Could not discard an answer's body", e);
    }
    int status = response.statusCode();
    if (status / 100 != 2) {
      Duration pause =
          response.headers().firstValue("Retry-After").map(HttpSender::pause).orElse(Duration.ZERO);
      throw SendException.answered(status, pause);
    }
  }

  /** Retry-After is either seconds or a date (RFC 9110, section 10.2.3). */
  private static Duration pause(String retryAfter) {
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

  private static String describe(Throwable failure) {
    String reason = "the connection broke";
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof TimeoutException) {
        return "no answer in time";
      } else if (cause instanceof UnresolvedAddressException) {
        return "the host name is not known";
      } else if (cause instanceof SSLException) {
        return "TLS failed; check the receiver's certificate and this machine's clock";
      } else if (cause instanceof ConnectException) {
        reason = "cannot connect";
      }
    }
    return reason;
  }
}

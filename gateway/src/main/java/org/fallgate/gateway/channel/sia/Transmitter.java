package org.fallgate.gateway.channel.sia;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.NetSocket;
import java.io.EOFException;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.fallgate.gateway.net.Failures;
import org.fallgate.gateway.net.OutboundLoop;
import org.jspecify.annotations.Nullable;

/**
 * Sends one account's events, each on a connection of its own. A result is empty if the centre
 * answered ACK, and holds the reason if it did anything else.
 */
final class Transmitter {
  static final String NAK = "the centre refused the message (NAK); check the account and the key";

  private static final long TIMEOUT_SECONDS = 15;
  private static final String AUTOMATIC_TEST = "RP";
  private static final long REPORT_EVERY_NANOS = Duration.ofDays(1).toNanos();
  private static final int LAST_SEQUENCE = 9999;
  private static final int MAX_ANSWER_BYTES = 1024;
  private static final int MAX_UNACKNOWLEDGED = 1000;

  private final OutboundLoop loop;
  private final Account account;
  private final Frames frames;
  private final Clock clock;

  /** An event that is sent again keeps its number, by which the centre knows it for a repeat. */
  private final Map<String, Integer> unacknowledged = new LinkedHashMap<>();

  private int sequence;
  private Duration centreAhead = Duration.ZERO;
  private @Nullable NetClient client;

  /** When the centre took a test report in place of a link test. */
  private volatile @Nullable Long reportedNanos;

  Transmitter(OutboundLoop loop, Account account, Clock clock) {
    this.loop = loop;
    this.account = account;
    this.clock = clock;
    frames = new Frames(account);
  }

  /** {@code id} is the same each time that this event is tried. */
  CompletableFuture<Optional<String>> send(String id, String code, int zone) {
    return reasonOf(transmit(id, (number, now) -> frames.event(number, code, zone, now)));
  }

  /**
   * The message whose absence tells the centre that the hub or its line is dead. Some receivers
   * refuse every link test, and in the same words as a wrong key. An automatic test report, which
   * raises no alarm, tells the two apart; it is sent once a day while that lasts.
   */
  CompletableFuture<Optional<String>> testLink() {
    return reasonOf(transmit(null, frames::linkTest).thenCompose(this::checkRefusal));
  }

  private CompletableFuture<Optional<String>> checkRefusal(Optional<String> refusal) {
    Long reportedAt = reportedNanos;
    if (refusal.isEmpty()) {
      reportedNanos = null;
    } else if (reportedAt == null || System.nanoTime() - reportedAt >= REPORT_EVERY_NANOS) {
      return transmit(null, (number, now) -> frames.event(number, AUTOMATIC_TEST, 0, now))
          .thenApply(
              refused -> {
                reportedNanos = refused.isEmpty() ? System.nanoTime() : null;
                return refused;
              });
    }
    return CompletableFuture.completedFuture(Optional.empty());
  }

  private static CompletableFuture<Optional<String>> reasonOf(
      CompletableFuture<Optional<String>> answer) {
    return answer.exceptionally(failure -> Optional.of(Failures.describe(failure)));
  }

  /** Holds the centre's refusal, if any, and fails if the centre did not answer. */
  private CompletableFuture<Optional<String>> transmit(
      @Nullable String id, BiFunction<Integer, Instant, String> frame) {
    return loop.<Optional<String>>start(
            result -> {
              int number =
                  id == null ? next() : unacknowledged.computeIfAbsent(id, fresh -> next());
              if (unacknowledged.size() > MAX_UNACKNOWLEDGED) {
                unacknowledged.remove(unacknowledged.keySet().iterator().next());
              }
              new Transmission(id, number, frame, result).attempt();
            })
        .orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS);
  }

  private int next() {
    sequence = sequence % LAST_SEQUENCE + 1;
    return sequence;
  }

  private NetClient client() {
    if (client == null) {
      NetClientOptions options = new NetClientOptions().setConnectTimeout(OutboundLoop.CONNECT_MS);
      client = loop.vertx().createNetClient(options);
    }
    return client;
  }

  private final class Transmission {
    private final @Nullable String id;
    private final int number;
    private final BiFunction<Integer, Instant, String> frame;
    private final CompletableFuture<Optional<String>> result;
    private boolean corrected;

    Transmission(
        @Nullable String id,
        int number,
        BiFunction<Integer, Instant, String> frame,
        CompletableFuture<Optional<String>> result) {
      this.id = id;
      this.number = number;
      this.frame = frame;
      this.result = result;
    }

    void attempt() {
      loop.connect(account.host(), account.port(), client()::connect)
          .onComplete(this::converse, result::completeExceptionally);
    }

    private void converse(NetSocket socket) {
      result.whenComplete((done, failure) -> loop.run(socket::close));
      if (result.isDone()) {
        return;
      }
      Buffer heard = Buffer.buffer();
      socket.exceptionHandler(result::completeExceptionally);
      socket.closeHandler(gone -> result.completeExceptionally(new EOFException()));
      socket.handler(
          part -> {
            String text = heard.appendBuffer(part).toString(StandardCharsets.ISO_8859_1);
            int end = text.indexOf('\r') + 1;
            if (end > 0 || !text.startsWith("\n") || text.length() > MAX_ANSWER_BYTES) {
              socket.handler(more -> {}).exceptionHandler(late -> {}).closeHandler(null).close();
              answered(frames.read(end > 0 ? text.substring(0, end) : text, number));
            }
          });
      socket.write(frame.apply(number, clock.instant().plus(centreAhead)));
    }

    private void answered(Frames.Answer answer) {
      if (answer instanceof Frames.WrongTime refusal && !corrected) {
        // A Pi has no clock of its own, so the centre's is the better one.
        corrected = true;
        centreAhead = Duration.between(clock.instant(), refusal.centreTime());
        attempt();
      } else if (answer instanceof Frames.Accepted) {
        unacknowledged.remove(id);
        result.complete(Optional.empty());
      } else {
        result.complete(Optional.of(answer instanceof Frames.Refused it ? it.reason() : NAK));
      }
    }
  }
}

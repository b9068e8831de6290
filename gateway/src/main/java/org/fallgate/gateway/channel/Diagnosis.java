package org.fallgate.gateway.channel;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.net.Failures;

/**
 * Something that a probe found wrong with a channel. The text ends with the remedy.
 *
 * @param serious a call for help, or the answer to one, would not get through
 */
public record Diagnosis(boolean serious, String text) {

  /** Waits for a request, and says why it failed, if it did. */
  public static Optional<Diagnosis> of(CompletableFuture<Void> tried) {
    return SendException.reasonOf(tried).join().map(Diagnosis::failed);
  }

  public static Diagnosis failed(String reason) {
    return new Diagnosis(
        true,
        switch (reason) {
          case Failures.UNKNOWN_HOST -> "its host is not known; check the address and the network";
          case Failures.CANNOT_CONNECT, Failures.TIMED_OUT ->
              "nothing answers; check the address, the network, and that it is running";
          default -> reason;
        });
  }

  public Diagnosis about(String subject) {
    return new Diagnosis(serious, subject + ": " + text);
  }
}

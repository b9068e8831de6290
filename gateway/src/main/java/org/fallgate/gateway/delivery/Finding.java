package org.fallgate.gateway.delivery;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apiguardian.api.API;
import org.fallgate.gateway.net.Failures;

/**
 * Something that a probe found wrong with a channel. The text ends with the remedy.
 *
 * @param serious a call for help, or the answer to one, would not get through
 */
@API(status = API.Status.INTERNAL)
public record Finding(boolean serious, String text) {

  /** Waits for a request, and says why it failed, if it did. */
  static Optional<Finding> of(CompletableFuture<Void> tried) {
    return TestAlert.failure(tried).join().map(Finding::failed);
  }

  static Finding failed(String reason) {
    return new Finding(
        true,
        switch (reason) {
          case Failures.UNKNOWN_HOST -> "its host is not known; check the address and the network";
          case Failures.CANNOT_CONNECT, Failures.TIMED_OUT ->
              "nothing answers; check the address, the network, and that it is running";
          default -> reason;
        });
  }

  Finding about(String subject) {
    return new Finding(serious, subject + ": " + text);
  }
}

package org.fallgate.simulator.wearable;

import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Lets a wearable's thread wait on an asynchronous client. */
final class BlockingCalls {
  private BlockingCalls() {}

  /** The result; a failure is the cause of the exception. */
  static <T> T on(Future<T> work) throws IOException, InterruptedException {
    try {
      return work.get(GatewayClient.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new IOException(cause.getMessage(), cause);
    } catch (TimeoutException e) {
      throw new IOException("no answer in " + GatewayClient.PATIENCE.toSeconds() + " s", e);
    }
  }
}

package org.fallgate.simulator.wearable;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.alert.AlertTypes;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Marks each incident that a simulation causes as a test. It does so at once, in case the run is
 * interrupted, and on a thread of its own, so that no alert's arrival is timed late.
 */
public final class TestVerdicts implements Consumer<Sighting>, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TestVerdicts.class);

  private final GatewayClient gateway;
  private final ExecutorService thread = Executors.newSingleThreadExecutor();

  public TestVerdicts(GatewayClient gateway) {
    this.gateway = gateway;
  }

  @Override
  public synchronized void accept(Sighting seen) {
    if (!thread.isShutdown()
        && List.of(AlertTypes.FALL, AlertTypes.NEAR_FALL).contains(seen.type())) {
      thread.execute(() -> mark(seen.alert().path("id").asText()));
    }
  }

  private void mark(String incident) {
    try {
      gateway.markAsTest(incident);
    } catch (IOException | BadInputException e) {
      LOG.warn("Mark incident {} as a test on the page; this failed: {}", incident, e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public synchronized void close() {
    thread.shutdown();
    try {
      thread.awaitTermination(GatewayClient.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}

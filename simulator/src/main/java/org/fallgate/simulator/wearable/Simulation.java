package org.fallgate.simulator.wearable;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Wearables that play to one gateway together, and the alerts that come back. One thread runs it
 * and any may close it; the listener is called on the alert stream's thread.
 */
public final class Simulation implements AutoCloseable {
  /** Real wearables are not in step, so their first samples are spread over this long. */
  private static final long STAGGER_NANOS = 100_000_000;

  private final GatewayClient gateway;
  private final List<Wearable> wearables;
  private final Map<String, Wearable> byResident;
  private final Consumer<Sighting> listener;
  private final List<Sighting> sightings = new ArrayList<>();

  /** Takes over the wearables, which are of different residents. */
  public Simulation(GatewayClient gateway, List<Wearable> wearables, Consumer<Sighting> listener) {
    this.gateway = gateway;
    this.wearables = List.copyOf(wearables);
    this.byResident = wearables.stream().collect(Collectors.toMap(Wearable::resident, w -> w));
    this.listener = listener;
  }

  /**
   * Plays until every motion has ended and then, for alerts still on their way, a while longer.
   *
   * @throws IOException if the gateway cannot be reached, or stops sending its alerts
   */
  public void run(Duration linger) throws IOException, InterruptedException {
    try (AlertStream alerts = gateway.follow(this::saw)) {
      // All at once and at the last moment: the gateway drops a Bluetooth link that stays silent.
      wearables.forEach(wearable -> wearable.link().advertise());
      for (Wearable wearable : wearables) {
        wearable.link().connect();
      }
      long startNanos = System.nanoTime();
      List<CompletableFuture<?>> playing = new ArrayList<>();
      CompletableFuture<Boolean> over = new CompletableFuture<>();
      for (Wearable wearable : wearables) {
        CompletableFuture<?> one =
            wearable.start(startNanos + STAGGER_NANOS * playing.size() / wearables.size());
        playing.add(one);
        one.thenApply(counts -> true).exceptionally(over::completeExceptionally);
      }
      CompletableFuture.allOf(playing.toArray(CompletableFuture<?>[]::new))
          .thenRun(() -> over.complete(true));
      over.get();
      Thread.sleep(linger.toMillis());
      if (!alerts.isOpen()) {
        throw new IOException("the gateway stopped sending alerts during the run; see its log");
      }
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }

  /** One for each impact played so far whose true time is known. */
  public List<ImpactTiming> impactTimings() {
    synchronized (sightings) {
      return wearables.stream()
          .flatMap(w -> w.impacts().stream().map(impactT -> ImpactTiming.of(w, impactT, sightings)))
          .toList();
    }
  }

  /** The sum over all wearables. */
  public Wearable.Counts counts() {
    List<Wearable.Counts> each = wearables.stream().map(Wearable::counts).toList();
    return new Wearable.Counts(
        each.stream().mapToLong(Wearable.Counts::sent).sum(),
        each.stream().mapToLong(Wearable.Counts::withheld).sum(),
        each.stream().mapToLong(Wearable.Counts::failed).sum());
  }

  private void saw(JsonNode alert, long arrivedNanos) {
    Wearable wearable = byResident.get(alert.path("resident").asText());
    if (wearable != null && wearable.started()) {
      Sighting sighting = Sighting.of(alert, arrivedNanos, wearable);
      synchronized (sightings) {
        sightings.add(sighting);
      }
      listener.accept(sighting);
    }
  }

  @Override
  public void close() {
    wearables.forEach(Wearable::close);
  }
}

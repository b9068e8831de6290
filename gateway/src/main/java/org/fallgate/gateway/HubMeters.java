package org.fallgate.gateway;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.ChannelHealth;
import org.fallgate.gateway.incident.Incidents;

/** The metrics of incidents and delivery; detection registers its own. */
final class HubMeters {
  private HubMeters() {}

  static void register(
      MeterRegistry registry, Config config, Incidents incidents, Supplier<List<String>> stalls) {
    Gauge.builder("fallgate.healthy", () -> stalls.get().isEmpty() ? 1 : 0).register(registry);
    Gauge.builder(
            "fallgate.storage.ok", () -> incidents.overview().storageProblem() == null ? 1 : 0)
        .register(registry);
    for (Config.Resident resident : config.residents()) {
      Gauge.builder(
              "fallgate.incidents.unresolved", () -> incidents.overview().of(resident.id()).size())
          .tag("resident", resident.id())
          .register(registry);
    }
    for (Config.Channel channel : config.channels()) {
      String id = channel.id();
      Gauge.builder("fallgate.channel.ok", incidents, of(id, it -> it.problem() == null ? 1 : 0))
          .tag("channel", id)
          .register(registry);
      Gauge.builder("fallgate.messages.pending", incidents, of(id, ChannelHealth::pending))
          .tag("channel", id)
          .register(registry);
      FunctionCounter.builder(
              "fallgate.messages.delivered", incidents, of(id, ChannelHealth::delivered))
          .tag("channel", id)
          .register(registry);
      FunctionCounter.builder(
              "fallgate.delivery.failures", incidents, of(id, ChannelHealth::failedAttempts))
          .tag("channel", id)
          .register(registry);
    }
  }

  private static ToDoubleFunction<Incidents> of(String id, ToDoubleFunction<ChannelHealth> value) {
    return incidents ->
        incidents.overview().channels().stream()
            .filter(health -> health.id().equals(id))
            .mapToDouble(value)
            .sum();
  }
}

package org.fallgate.gateway.monitoring;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.fallgate.gateway.care.CareService;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.notification.ChannelHealth;
import org.fallgate.gateway.sensor.input.Inputs;
import org.fallgate.gateway.sensor.radio.Relays;

/**
 * The metrics of incidents, inputs and delivery; detection registers its own. Owned by the event
 * loop.
 */
final class HubMeters {
  private final MeterRegistry registry;
  private final CareService care;
  private final Inputs inputs;
  private final Relays relays;

  /** By the tag that names the resident or the channel. */
  private final Map<Tag, List<Meter>> tagged = new HashMap<>();

  HubMeters(
      MeterRegistry registry,
      CareService care,
      Inputs inputs,
      Relays relays,
      Supplier<List<String>> stalls) {
    this.relays = relays;
    this.registry = registry;
    this.care = care;
    this.inputs = inputs;
    Gauge.builder("fallgate.healthy", () -> stalls.get().isEmpty() ? 1 : 0).register(registry);
    Gauge.builder("fallgate.storage.ok", () -> care.overview().storageProblem() == null ? 1 : 0)
        .register(registry);
  }

  void configure(Config config) {
    Map<Tag, List<Meter>> gone = new HashMap<>(tagged);
    for (Config.Resident resident : config.residents()) {
      Tag tag = Tag.of("resident", resident.id());
      gone.remove(tag);
      tagged.computeIfAbsent(tag, this::ofResident);
    }
    for (Config.Channel channel : config.channels()) {
      Tag tag = Tag.of("channel", channel.id());
      gone.remove(tag);
      tagged.computeIfAbsent(tag, this::ofChannel);
    }
    for (Config.Relay relay : config.relays()) {
      Tag tag = Tag.of("relay", relay.id());
      gone.remove(tag);
      tagged.computeIfAbsent(tag, this::ofRelay);
    }
    tagged.keySet().removeAll(gone.keySet());
    gone.values().forEach(meters -> meters.forEach(registry::remove));
  }

  private List<Meter> ofResident(Tag tag) {
    return List.of(
        gauge(
            "fallgate.incidents.unresolved",
            tag,
            it -> it.overview().careOf(tag.getValue()).unresolved().size()),
        gauge(
            "fallgate.paused",
            tag,
            it -> it.overview().careOf(tag.getValue()).pause() == null ? 0 : 1),
        counter("fallgate.inputs.unreadable", tag, it -> inputs.unreadable(tag.getValue())));
  }

  private List<Meter> ofRelay(Tag tag) {
    return List.of(
        gauge(
            "fallgate.relay.ok",
            tag,
            unused ->
                relays.statuses().stream()
                    .filter(it -> it.id().equals(tag.getValue()) && it.problem() == null)
                    .count()));
  }

  private List<Meter> ofChannel(Tag tag) {
    return List.of(
        gauge("fallgate.channel.ok", tag, of(tag, health -> health.problem() == null ? 1 : 0)),
        gauge("fallgate.messages.pending", tag, of(tag, ChannelHealth::pending)),
        counter("fallgate.messages.delivered", tag, of(tag, ChannelHealth::delivered)),
        counter("fallgate.delivery.failures", tag, of(tag, ChannelHealth::failedAttempts)));
  }

  private Meter gauge(String name, Tag tag, ToDoubleFunction<CareService> value) {
    return Gauge.builder(name, care, value).tags(List.of(tag)).register(registry);
  }

  private Meter counter(String name, Tag tag, ToDoubleFunction<CareService> value) {
    return FunctionCounter.builder(name, care, value).tags(List.of(tag)).register(registry);
  }

  private static ToDoubleFunction<CareService> of(
      Tag channel, ToDoubleFunction<ChannelHealth> value) {
    return care ->
        care.overview().channels().stream()
            .filter(health -> health.id().equals(channel.getValue()))
            .mapToDouble(value)
            .sum();
  }
}

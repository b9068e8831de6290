package org.fallgate.gateway.detection.live;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.SensorId;

/** Each resident's and each sensor's meters. Any thread may count; one at a time may show. */
final class DetectionMeters {
  /** Counted from zero, since Prometheus sees no increase in a counter that begins at one. */
  private static final List<String> FALL_TYPES =
      List.of(
          AlertTypes.PRE_IMPACT,
          AlertTypes.FALL,
          AlertTypes.NEAR_FALL,
          AlertTypes.LONG_LIE,
          AlertTypes.RECOVERED);

  private static final String ALERTS = "fallgate.alerts";
  private static final String RESIDENT = "resident";
  private static final Map<String, ToDoubleFunction<WearerStatus>> COUNTS =
      Map.of(
          "fallgate.samples", WearerStatus::samples,
          "fallgate.samples.dropped", WearerStatus::droppedSamples,
          "fallgate.frames.bad", WearerStatus::badFrames);

  private static final Map<String, ToDoubleFunction<WearerStatus>> GAUGES =
      Map.of(
          "fallgate.sensor.watching", it -> it.watching() ? 1 : 0,
          "fallgate.sensor.battery.percent",
              it -> it.batteryPercent() == null ? Double.NaN : it.batteryPercent());

  private final MeterRegistry registry;
  private final Function<String, ResidentSensors> sensors;

  /** By the tags that name a resident, or one of their sensors. */
  private final Map<Tags, List<Meter>> shown = new HashMap<>();

  DetectionMeters(MeterRegistry registry, Function<String, ResidentSensors> sensors) {
    this.registry = registry;
    this.sensors = sensors;
  }

  /** Has meters for these sensors and their residents, and for no others. */
  void show(Set<SensorId> ids) {
    Map<Tags, List<Meter>> gone = new HashMap<>(shown);
    for (SensorId id : ids) {
      Tags resident = Tags.of(RESIDENT, id.resident());
      Tags sensor = resident.and("sensor", id.name());
      shown.computeIfAbsent(resident, tags -> ofResident(id.resident(), tags));
      shown.computeIfAbsent(sensor, tags -> ofSensor(id, tags));
      gone.keySet().removeAll(List.of(resident, sensor));
    }
    shown.keySet().removeAll(gone.keySet());
    gone.values().forEach(meters -> meters.forEach(registry::remove));
    gone.keySet()
        .forEach(tags -> registry.find(ALERTS).tags(tags).meters().forEach(registry::remove));
  }

  private List<Meter> ofResident(String id, Tags tags) {
    FALL_TYPES.forEach(type -> alerts(id, type));
    List<Meter> meters = new ArrayList<>();
    COUNTS.forEach(
        (name, value) ->
            meters.add(
                counter(
                    name,
                    tags,
                    all -> all.apply(id).byName().values().stream().mapToDouble(value).sum())));
    meters.add(gauge("fallgate.watched", tags, all -> all.apply(id).watched() ? 1 : 0));
    return meters;
  }

  private List<Meter> ofSensor(SensorId id, Tags tags) {
    List<Meter> meters = new ArrayList<>();
    COUNTS.forEach(
        (name, value) ->
            meters.add(
                counter(name.replace("fallgate.", "fallgate.sensor."), tags, of(id, value))));
    GAUGES.forEach((name, value) -> meters.add(gauge(name, tags, of(id, value))));
    return meters;
  }

  private static ToDoubleFunction<Function<String, ResidentSensors>> of(
      SensorId id, ToDoubleFunction<WearerStatus> value) {
    return all -> all.apply(id.resident()).named(id.name()).stream().mapToDouble(value).sum();
  }

  private Meter counter(
      String name, Tags tags, ToDoubleFunction<Function<String, ResidentSensors>> value) {
    return FunctionCounter.builder(name, sensors, value).tags(tags).register(registry);
  }

  private Meter gauge(
      String name, Tags tags, ToDoubleFunction<Function<String, ResidentSensors>> value) {
    return Gauge.builder(name, sensors, value).tags(tags).register(registry);
  }

  void count(Alert alert) {
    alerts(alert.resident(), alert.type()).increment();
  }

  private Counter alerts(String resident, String type) {
    return registry.counter(ALERTS, RESIDENT, resident, "type", type);
  }
}

package org.fallgate.gateway.sensor.ble;

import static org.fallgate.gateway.sensor.ble.StopSignal.nowMs;

import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fallgate.gateway.sensor.codec.Codec;
import org.fallgate.gateway.sensor.codec.GattProfile;
import org.fallgate.gateway.sensor.codec.SampleStream;
import org.fallgate.gateway.signal.SampleSink;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one wearable streaming: find, connect, wait for services, subscribe, start, watch, and
 * again. It has a thread of its own, so whatever it waits for delays no other wearable. Only
 * arriving samples count as health; "connected" does not.
 */
final class WearableSupervisor implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(WearableSupervisor.class);
  private static final long POLL_MS = 250;
  private static final long WATCH_MS = 500;
  private static final long SILENCE_MS = 3_000;
  private static final long FIRST_BACK_OFF_MS = 250;
  private static final long MAX_BACK_OFF_MS = 4_000;
  private static final long BATTERY_EVERY_MS = 60_000;

  /** Reading every service over a slow link, on first contact, takes this long at worst. */
  private static final long RESOLVE_MS = 20_000;

  /** BlueZ can call the services resolved before their objects appear. */
  private static final long OBJECTS_MS = 3_000;

  /** How long an adapter that would be the better choice is given to hear the wearable too. */
  private static final long BETTER_ADAPTER_MS = 2_000;

  /** A link that ends sooner counts against its adapter, which may barely reach the wearable. */
  private static final long STEADY_MS = 30_000;

  private record Found(Radio radio, Route route) {}

  private final String address;
  private final Codec codec;
  private final GattProfile profile;
  private final SampleSink sink;
  private final SampleStream stream;
  private final RadioSupervisor radios;
  private final LinkBalancer balancer;
  private final LinkPermits permits;
  private final StopSignal stop;
  private final ConnectAdvice advice = new ConnectAdvice();
  private final Map<String, Integer> failuresByAdapter = new HashMap<>();
  private String state = "";
  private String lastFailure = "";

  WearableSupervisor(
      BleDevice device,
      SampleSink sink,
      RadioSupervisor radios,
      LinkBalancer balancer,
      LinkPermits permits,
      StopSignal stop) {
    this.permits = permits;
    this.address = device.address();
    this.codec = Codec.named(device.codec()).orElseThrow();
    this.profile = codec.profile();
    this.sink = sink;
    this.stream = new SampleStream(codec, sink);
    this.radios = radios;
    this.balancer = balancer;
    this.stop = stop;
  }

  @Override
  public void run() {
    long backOffMs = FIRST_BACK_OFF_MS;
    for (Optional<Found> found = find(); found.isPresent(); found = find()) {
      Route route = found.get().route;
      long startMs = nowMs();
      long readingsBefore = stream.readings();
      permits.holding(address, true);
      attempt(found.get().radio, route);
      balancer.release(route);
      permits.holding(address, false);
      boolean streamed = stream.readings() > readingsBefore;
      if (streamed && nowMs() - startMs >= STEADY_MS) {
        failuresByAdapter.clear();
      } else {
        failuresByAdapter.merge(route.adapter(), 1, Integer::sum);
      }
      backOffMs = streamed ? FIRST_BACK_OFF_MS : Math.min(2 * backOffMs, MAX_BACK_OFF_MS);
      stop.pause(startMs + backOffMs - nowMs());
    }
    // Or the adapters would go on scanning for a wearable that has left the config.
    radios.seek(address, false);
  }

  /**
   * Waits until the device is heard, or we are stopped. Connecting blindly would keep the radio
   * busy, and on a Raspberry Pi that starves the Wi-Fi over which alerts leave.
   */
  private Optional<Found> find() {
    long unheardMs = nowMs();
    for (long waitMs = 0; stop.pause(waitMs); waitMs = POLL_MS) {
      if (!permits.sought(address)) {
        unheardMs = nowMs();
        radios.seek(address, false);
        continue;
      }
      try {
        RadioSupervisor.Ready ready = radios.ready();
        Map<String, Radio.Device> heard = heardBy(ready);
        if (heard.isEmpty()) {
          unheardMs = nowMs();
          show("searching");
        } else if (permitted(heard, ready)) {
          boolean patient = nowMs() - unheardMs < BETTER_ADAPTER_MS;
          Optional<Route> route =
              balancer.claim(
                  address, heard, patient ? ready.adapters() : List.of(), failuresByAdapter);
          if (route.isPresent()) {
            radios.seek(address, false);
            return Optional.of(new Found(ready.radio(), route.get()));
          }
        }
      } catch (BleException | RuntimeException problem) {
        unheardMs = nowMs();
        show(String.valueOf(problem.getMessage()));
      }
      radios.seek(address, true);
    }
    return Optional.empty();
  }

  private boolean permitted(Map<String, Radio.Device> heard, RadioSupervisor.Ready ready) {
    int rssiDbm =
        heard.values().stream()
            .mapToInt(it -> it.connected() ? 0 : it.rssiDbm())
            .max()
            .orElseThrow();
    return permits.heard(
        address, rssiDbm, ready.adapters().size() * ConnectAdvice.USUAL_LINK_LIMIT);
  }

  private Map<String, Radio.Device> heardBy(RadioSupervisor.Ready ready) throws BleException {
    Map<String, Radio.Device> heard = new HashMap<>();
    for (String adapter : ready.adapters()) {
      ready
          .radio()
          .device(new Route(adapter, address))
          .filter(Radio.Device::inRange)
          .ifPresent(device -> heard.put(adapter, device));
    }
    return heard;
  }

  private void attempt(Radio radio, Route route) {
    try {
      // A device that fails in the same way again and again keeps its reason on show.
      show(lastFailure.isEmpty() ? "connecting" : "reconnecting: " + lastFailure);
      connect(radio, route);
      awaitServices(radio, route);
      stream.reset();
      radio.subscribe(route, profile.data(), stream::accept);
      write(radio, route, profile.start());
      write(
          radio,
          route,
          stream.readings() > 0 || permits.saved(address) ? List.of() : profile.save());
      stream.start();
      watch(radio, route);
    } catch (BleException | RuntimeException problem) {
      // A remedy for the whole hub is shown while it applies, and must not outlast its cause.
      boolean hubWide = problem instanceof BleException ble && ble.state() != BluetoothState.READY;
      String reason = hubWide ? BleException.INTERRUPTED : String.valueOf(problem.getMessage());
      if (!reason.equals(lastFailure) && stop.pause(0)) {
        LOG.info("{}: {}", address, reason);
      }
      lastFailure = reason;
      show("reconnecting: " + reason);
    } finally {
      try {
        radio.disconnect(route);
      } catch (BleException | RuntimeException gone) {
        LOG.debug("{}: nothing to disconnect: {}", address, gone.getMessage());
      }
    }
  }

  private void connect(Radio radio, Route route) throws BleException {
    // Asked first, since BlueZ forgets a device that it has called over Classic in vain.
    boolean lowEnergyOnly = radio.device(route).filter(Radio.Device::randomAddress).isPresent();
    try {
      radio.connect(route);
    } catch (BleException problem) {
      // The link may be left from an earlier run, or be up while BlueZ is still reading services.
      if (radio.device(route).filter(Radio.Device::connected).isEmpty()) {
        boolean mayUseClassic = !lowEnergyOnly && radio.speaksClassic(route.adapter());
        throw advice.explain(problem, route, balancer.links(route.adapter()) - 1, mayUseClassic);
      }
    }
    advice.connected();
  }

  private void awaitServices(Radio radio, Route route) throws BleException {
    long deadlineMs = nowMs() + RESOLVE_MS;
    while (stop.pause(0)) {
      Radio.Device device = connected(radio, route);
      if (device.resolved()) {
        if (radio.characteristics(route).containsAll(needed())) {
          return;
        }
        deadlineMs = Math.min(deadlineMs, nowMs() + OBJECTS_MS);
      }
      if (nowMs() > deadlineMs) {
        // BlueZ can cache an empty list for good. Forgetting would also erase a pairing.
        if (!device.paired()) {
          radio.forget(route);
        }
        throw new BleException("it has no " + codec.id() + " service; check the codec");
      }
      stop.pause(POLL_MS);
    }
    throw new BleException("stopped");
  }

  private List<String> needed() {
    return profile.start().isEmpty()
        ? List.of(profile.data())
        : List.of(profile.data(), profile.control());
  }

  private void write(Radio radio, Route route, List<String> commands) throws BleException {
    for (String command : commands) {
      if (stop.pause(profile.commandSpacingMs())) {
        radio.write(route, profile.control(), HexFormat.of().parseHex(command));
      }
    }
  }

  private void watch(Radio radio, Route route) throws BleException {
    long seen = stream.readings();
    long heardMs = nowMs();
    long batteryDueMs = heardMs;
    long waitMs = POLL_MS;
    while (stop.pause(waitMs) && permits.keeps(address)) {
      if (stream.readings() > seen) {
        seen = stream.readings();
        heardMs = nowMs();
        waitMs = WATCH_MS;
        lastFailure = "";
        radios.heard();
        show("streaming");
        if (heardMs >= batteryDueMs) {
          batteryDueMs = heardMs + BATTERY_EVERY_MS;
          askBattery(radio, route);
        }
      } else if (nowMs() - heardMs >= SILENCE_MS) {
        throw new BleException("it was connected but sent no samples");
      } else {
        stream.flush();
        connected(radio, route);
      }
    }
  }

  private void askBattery(Radio radio, Route route) {
    try {
      if (profile.askBattery().isEmpty()) {
        radio.battery(route).stream().filter(p -> p >= 0 && p <= 100).forEach(sink::battery);
      } else {
        write(radio, route, profile.askBattery());
      }
    } catch (BleException problem) {
      // Not worth a link that delivers samples.
      LOG.debug("{}: no battery level: {}", address, problem.getMessage());
    }
  }

  private Radio.Device connected(Radio radio, Route route) throws BleException {
    return radio
        .device(route)
        .filter(Radio.Device::connected)
        .orElseThrow(() -> new BleException("the link dropped"));
  }

  private void show(String now) {
    if (!now.equals(state)) {
      LOG.debug("{}: {}", address, now);
      state = now;
      sink.link(now);
    }
  }
}

package org.fallgate.gateway.sensor.ble;

import static org.fallgate.gateway.sensor.ble.StopSignal.nowMs;

import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.fallgate.gateway.sensor.SampleSink;
import org.fallgate.gateway.sensor.codec.Codec;
import org.fallgate.gateway.sensor.codec.GattProfile;
import org.fallgate.gateway.sensor.codec.SampleStream;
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

  private final String address;
  private final Codec codec;
  private final GattProfile profile;
  private final SampleSink sink;
  private final SampleStream stream;
  private final AdapterSupervisor keeper;
  private final StopSignal stop;
  private String state = "";
  private String lastFailure = "";

  WearableSupervisor(BleDevice device, SampleSink sink, AdapterSupervisor keeper, StopSignal stop) {
    this.address = device.address();
    this.codec = Codec.named(device.codec()).orElseThrow();
    this.profile = codec.profile();
    this.sink = sink;
    this.stream = new SampleStream(codec, sink);
    this.keeper = keeper;
    this.stop = stop;
  }

  @Override
  public void run() {
    long backOffMs = FIRST_BACK_OFF_MS;
    for (Optional<Radio> radio = find(); radio.isPresent(); radio = find()) {
      long startMs = nowMs();
      long readingsBefore = stream.readings();
      attempt(radio.get());
      boolean streamed = stream.readings() > readingsBefore;
      backOffMs = streamed ? FIRST_BACK_OFF_MS : Math.min(2 * backOffMs, MAX_BACK_OFF_MS);
      stop.pause(startMs + backOffMs - nowMs());
    }
    // Or the adapter would go on scanning for a wearable that has left the config.
    keeper.seek(address, false);
  }

  /**
   * Waits until the device is heard, or we are stopped. Connecting blindly would keep the radio
   * busy, and on a Raspberry Pi that starves the Wi-Fi over which alerts leave.
   */
  private Optional<Radio> find() {
    for (long waitMs = 0; stop.pause(waitMs); waitMs = POLL_MS) {
      try {
        Radio radio = keeper.radio();
        if (radio.device(address).filter(Radio.Device::inRange).isPresent()) {
          keeper.seek(address, false);
          return Optional.of(radio);
        }
        show("searching");
      } catch (BleException | RuntimeException problem) {
        show(String.valueOf(problem.getMessage()));
      }
      keeper.seek(address, true);
    }
    return Optional.empty();
  }

  private void attempt(Radio radio) {
    try {
      // A device that fails in the same way again and again keeps its reason on show.
      show(lastFailure.isEmpty() ? "connecting" : "reconnecting: " + lastFailure);
      connect(radio);
      awaitServices(radio);
      stream.reset();
      radio.subscribe(address, profile.data(), stream::accept);
      write(radio, profile.start());
      write(radio, stream.readings() == 0 ? profile.save() : List.of());
      stream.start();
      watch(radio);
    } catch (BleException | RuntimeException problem) {
      String reason = String.valueOf(problem.getMessage());
      if (!reason.equals(lastFailure) && stop.pause(0)) {
        LOG.info("{}: {}", address, reason);
      }
      lastFailure = reason;
      show("reconnecting: " + reason);
    } finally {
      try {
        radio.disconnect(address);
      } catch (BleException | RuntimeException gone) {
        LOG.debug("{}: nothing to disconnect: {}", address, gone.getMessage());
      }
    }
  }

  private void connect(Radio radio) throws BleException {
    try {
      radio.connect(address);
    } catch (BleException problem) {
      // The link may be left from an earlier run, or be up while BlueZ is still reading services.
      if (radio.device(address).filter(Radio.Device::connected).isEmpty()) {
        throw problem;
      }
    }
  }

  private void awaitServices(Radio radio) throws BleException {
    long deadlineMs = nowMs() + RESOLVE_MS;
    while (stop.pause(0)) {
      Radio.Device device = connected(radio);
      if (device.resolved()) {
        if (radio.characteristics(address).containsAll(needed())) {
          return;
        }
        deadlineMs = Math.min(deadlineMs, nowMs() + OBJECTS_MS);
      }
      if (nowMs() > deadlineMs) {
        // BlueZ can cache an empty list for good. Forgetting would also erase a pairing.
        if (!device.paired()) {
          radio.forget(address);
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

  private void write(Radio radio, List<String> commands) throws BleException {
    for (String command : commands) {
      if (stop.pause(profile.commandSpacingMs())) {
        radio.write(address, profile.control(), HexFormat.of().parseHex(command));
      }
    }
  }

  private void watch(Radio radio) throws BleException {
    long seen = stream.readings();
    long heardMs = nowMs();
    long batteryDueMs = heardMs;
    long waitMs = POLL_MS;
    while (stop.pause(waitMs)) {
      if (stream.readings() > seen) {
        seen = stream.readings();
        heardMs = nowMs();
        waitMs = WATCH_MS;
        lastFailure = "";
        keeper.heard();
        show("streaming");
        if (heardMs >= batteryDueMs) {
          batteryDueMs = heardMs + BATTERY_EVERY_MS;
          askBattery(radio);
        }
      } else if (nowMs() - heardMs >= SILENCE_MS) {
        throw new BleException("it was connected but sent no samples");
      } else {
        stream.flush();
        connected(radio);
      }
    }
  }

  private void askBattery(Radio radio) {
    try {
      if (profile.askBattery().isEmpty()) {
        radio.battery(address).stream().filter(p -> p >= 0 && p <= 100).forEach(sink::battery);
      } else {
        write(radio, profile.askBattery());
      }
    } catch (BleException problem) {
      // Not worth a link that delivers samples.
      LOG.debug("{}: no battery level: {}", address, problem.getMessage());
    }
  }

  private Radio.Device connected(Radio radio) throws BleException {
    return radio
        .device(address)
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

package org.fallgate.simulator.wearable.ble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.simulator.wearable.ble.Ward.until;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.fallgate.gateway.Needs;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.detection.live.Detection;
import org.fallgate.gateway.detection.live.DetectionFixture;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.sensor.ble.BleSensors;
import org.fallgate.gateway.sensor.codec.Codec;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleSink;
import org.fallgate.simulator.recording.dataset.Datasets;
import org.junit.jupiter.api.Test;

/** A recorded fall, as each sensor's bytes, over a real bus, into the shipped rules and models. */
class RealFallIT {
  private static final String TRIAL = "SisFall_dataset/SA01/F01_SA01_R01.txt";

  @Test
  void throughEveryCodecAndBackEndAFallIsWarnedOfAndConfirmed() {
    List<Sample> fall =
        Datasets.inFile(Needs.dataset("sisfall").resolve(TRIAL)).get(0).load().samples();
    try (Detectors detectors = Detectors.open(Sources.installed())) {
      Ward.together(Ward.backEnds(), backend -> play(fall, backend, detectors));
    }
  }

  private static void play(List<Sample> fall, BleBackend backend, Detectors detectors)
      throws Exception {
    Map<SensorId, WearerSetup> residents = new HashMap<>();
    for (Codec codec : Codec.values()) {
      residents.put(SensorId.parse(codec.id()), WearerSetup.DEFAULT);
    }
    List<Alert> alerts = new CopyOnWriteArrayList<>();
    try (BluezStandIn bluez = BluezStandIn.start();
        Detection detection = DetectionFixture.start(detectors, residents, alerts::add)) {
      Map<BleDevice, SampleSink> sinks = new HashMap<>();
      List<VirtualWearable> wearables = new ArrayList<>();
      for (int i = 0; i < residents.size(); i++) {
        BleDevice device = Ward.device(i);
        sinks.put(device, detection.sink(SensorId.parse(device.codec())));
        wearables.add(bluez.add(device));
      }
      try (BleSensors sensors = BleSensors.start(backend, bluez.busAddress(), sinks)) {
        Player player = new Player(wearables);
        // The wearer stands until every link is up.
        until("all are streaming", () -> player.hold(fall.get(0)));
        player.play(fall);
        for (String codec : residents.keySet().stream().map(SensorId::resident).toList()) {
          until(
              "a fall by " + backend + " " + codec,
              () -> types(alerts, codec).contains(AlertTypes.FALL));
          assertThat(types(alerts, codec))
              .as("%s %s", backend, codec)
              .containsSubsequence(AlertTypes.PRE_IMPACT, AlertTypes.FALL)
              .containsOnlyOnce(AlertTypes.FALL);
          assertThat(detection.status(SensorId.parse(codec)).badFrames()).isZero();
        }
      }
    }
  }

  private static List<String> types(List<Alert> alerts, String resident) {
    return alerts.stream().filter(a -> a.resident().equals(resident)).map(Alert::type).toList();
  }

  /** Plays in real time, since two of the sensors are timed by their arrivals. */
  private static final class Player {
    private static final double PERIOD_SECONDS = 0.005;

    private final List<VirtualWearable> wearables;
    private final long startNanos = System.nanoTime();
    private long played;

    Player(List<VirtualWearable> wearables) {
      this.wearables = wearables;
    }

    boolean hold(Sample pose) {
      push(Collections.nCopies(due(), pose));
      return wearables.stream().allMatch(VirtualWearable::isStreaming);
    }

    void play(List<Sample> samples) throws InterruptedException {
      for (int at = 0, end; at < samples.size(); at = end) {
        Thread.sleep(30); // A connection interval.
        end = Math.min(samples.size(), at + due());
        push(samples.subList(at, end));
      }
    }

    private int due() {
      return (int) ((System.nanoTime() - startNanos) / 1e9 / PERIOD_SECONDS - played);
    }

    private void push(List<Sample> samples) {
      List<Sample> timed = samples.stream().map(s -> s.at(played++ * PERIOD_SECONDS)).toList();
      wearables.forEach(wearable -> wearable.push(timed));
    }
  }
}

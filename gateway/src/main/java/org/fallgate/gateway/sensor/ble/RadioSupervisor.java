package org.fallgate.gateway.sensor.ble;

import static org.fallgate.gateway.sensor.ble.StopSignal.nowMs;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks after what all wearables share: the back end and its adapters, which discover only while a
 * wearable is missing. Its own thread runs it; supervisors call {@link #ready}, {@link #seek} and
 * {@link #heard}, which never block.
 */
final class RadioSupervisor implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(RadioSupervisor.class);
  private static final long TICK_MS = 250;
  private static final long RETRY_MS = 750;

  /** Listing the adapters fetches every object that BlueZ has, so it is not done at each tick. */
  private static final long LISTING_MS = 4_000;

  /**
   * A back end can go on answering from a picture of BlueZ that has frozen, which looks just like
   * every wearable being away. So a long silence of them all is met with a fresh one.
   */
  private static final long FIRST_PATIENCE_MS = 30_000;

  private static final long MAX_PATIENCE_MS = 300_000;

  /** The back end, and the names of its adapters that are switched on; there is at least one. */
  record Ready(Radio radio, List<String> adapters) {}

  private final RadioSource source;
  private final StopSignal stop;
  private final Set<String> sought = ConcurrentHashMap.newKeySet();
  private final Map<String, AdapterKeeper> keepers = new TreeMap<>();
  private volatile @Nullable Ready ready;
  private volatile String problem = "starting";
  private volatile long heardMs = nowMs();
  private @Nullable Radio open;
  private long renewedMs = heardMs;
  private long patienceMs = FIRST_PATIENCE_MS;
  private long listedMs;
  private List<String> idle = List.of();

  RadioSupervisor(RadioSource source, StopSignal stop) {
    this.source = source;
    this.stop = stop;
  }

  /** What can be used now, or an exception that says why nothing can. */
  Ready ready() throws BleException {
    Ready now = ready;
    if (now == null) {
      throw new BleException(problem);
    }
    return now;
  }

  void seek(String address, boolean wanted) {
    if (wanted) {
      sought.add(address);
    } else {
      sought.remove(address);
    }
  }

  /** Some wearable has just delivered samples. */
  void heard() {
    heardMs = nowMs();
  }

  @Override
  public void run() {
    do {
      try {
        renewAfterLongSilence();
        if (ready == null
            || !sought.isEmpty()
            || keepers.values().stream().anyMatch(AdapterKeeper::isDiscovering)) {
          tend();
        }
      } catch (BleException failure) {
        report(source.explain(failure));
      } catch (RuntimeException failure) {
        report(new BleException(failure.toString()));
      }
    } while (stop.pause(TICK_MS));
    closeRadio();
  }

  private void renewAfterLongSilence() {
    patienceMs = heardMs > renewedMs ? FIRST_PATIENCE_MS : patienceMs;
    if (ready != null && nowMs() - Math.max(heardMs, renewedMs) > patienceMs) {
      LOG.debug("No wearable is heard; joining BlueZ afresh");
      renewedMs = nowMs();
      patienceMs = Math.min(2 * patienceMs, MAX_PATIENCE_MS);
      problem = "starting";
      closeRadio();
    }
  }

  private void closeRadio() {
    ready = null;
    keepers.values().forEach(AdapterKeeper::discoveryEnded);
    if (open != null) {
      open.close();
      open = null;
    }
  }

  private void report(BleException failure) {
    String reason = String.valueOf(failure.getMessage());
    if ((ready != null || !reason.equals(problem)) && stop.pause(0)) {
      LOG.warn("Bluetooth: {}", reason);
    }
    problem = reason;
    ready = null;
    // A fresh connection is the one cure for a dead bus, a new BlueZ and a crashed library alike.
    if (!failure.state().isSwitchedOff()) {
      closeRadio();
    }
    stop.pause(RETRY_MS);
  }

  private void tend() throws BleException {
    Radio radio = open;
    if (radio == null) {
      radio = source.open();
      open = radio;
    }
    if (ready == null || nowMs() - listedMs >= LISTING_MS) {
      List<String> present = radio.adapters();
      keepers.keySet().retainAll(present);
      present.forEach(name -> keepers.computeIfAbsent(name, AdapterKeeper::new));
      listedMs = nowMs();
    }
    List<AdapterKeeper> usable = new ArrayList<>();
    BleException obstacle = new BleException(BluetoothState.NO_ADAPTER);
    for (AdapterKeeper keeper : keepers.values()) {
      try {
        keeper.keepOn(radio);
        usable.add(keeper);
      } catch (BleException failure) {
        // One adapter's trouble must not cost the links on another.
        obstacle = failure;
      }
    }
    if (usable.isEmpty()) {
      throw obstacle;
    }
    if (ready == null) {
      renewedMs = nowMs(); // Nobody could have been heard until now.
    }
    warnOfIdleAdapters(usable, obstacle);
    // First, or a wearable heard by one adapter would not know to wait for an emptier one.
    ready = new Ready(radio, usable.stream().map(AdapterKeeper::adapter).toList());
    for (AdapterKeeper keeper : usable) {
      keeper.steerDiscovery(radio, !sought.isEmpty());
    }
  }

  /** No wearable's status shows an adapter that is out of use while another works. */
  private void warnOfIdleAdapters(List<AdapterKeeper> usable, BleException obstacle) {
    List<String> now =
        keepers.values().stream()
            .filter(keeper -> !usable.contains(keeper))
            .map(AdapterKeeper::adapter)
            .toList();
    if (!now.isEmpty() && !now.equals(idle)) {
      LOG.warn("{} cannot be used: {}", String.join(", ", now), obstacle.getMessage());
    }
    idle = now;
  }
}

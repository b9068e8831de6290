package org.fallgate.cli.setup;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.gateway.sensor.ble.BleScan;
import org.fallgate.gateway.sensor.ble.BleSensors;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.SampleSink;
import org.jspecify.annotations.Nullable;

/** Finds out which of the sensors in range is the one in the installer's hand. */
final class SensorFinder {
  private static final Duration SCAN = Duration.ofSeconds(5);
  private static final int PATIENCE_S = 30;
  private static final double SHAKEN_G = 2;
  private static final String PHONE = "phone";
  private static final String AGAIN = "again";

  private final Terminal terminal;
  private final @Nullable String bus;
  private final Set<String> taken = new HashSet<>();

  SensorFinder(Terminal terminal, @Nullable String bus) {
    this.terminal = terminal;
    this.bus = bus;
  }

  /** Empty for a phone, which sends over the network. */
  Optional<BleDevice> choose() {
    while (true) {
      List<BleScan.Found> found = scan();
      List<String> answers = new ArrayList<>();
      for (BleScan.Found it : found) {
        answers.add(String.valueOf(answers.size() + 1));
        terminal.say(
            "  %d  %s  %s  %s".formatted(answers.size(), it.address(), it.codec(), it.name()));
      }
      answers.addAll(List.of(AGAIN, PHONE));
      String answer =
          terminal.oneOf(
              "Which sensor? Or scan again, or use a phone.", answers.toArray(String[]::new));
      if (answer.equals(PHONE)) {
        return Optional.empty();
      } else if (!answer.equals(AGAIN)) {
        BleScan.Found chosen = found.get(answers.indexOf(answer));
        BleDevice device = new BleDevice(chosen.address(), String.valueOf(chosen.codec()));
        if (isShaken(device)) {
          taken.add(device.address());
          return Optional.of(device);
        }
      }
    }
  }

  private List<BleScan.Found> scan() {
    terminal.say("Listening for sensors. Switch theirs on, and close its phone app.");
    try {
      List<BleScan.Found> found =
          BleScan.run(BleBackend.BLUEZ, bus, SCAN).stream()
              .filter(it -> it.codec() != null && !taken.contains(it.address()))
              .toList();
      if (found.isEmpty()) {
        terminal.say("No sensor was heard.");
      }
      return found;
    } catch (IOException e) {
      terminal.say("No scan: " + e.getMessage() + ".");
      return List.of();
    }
  }

  private boolean isShaken(BleDevice device) {
    Shake shake = new Shake();
    terminal.say("Connecting.");
    try (BleSensors link = BleSensors.start(BleBackend.BLUEZ, bus, Map.of(device, shake))) {
      // After Ctrl-C, BlueZ would keep the link.
      Runtime.getRuntime().addShutdownHook(new Thread(link::close));
      if (!happens(shake.streaming)) {
        terminal.say("It sent nothing: " + shake.state + ".");
        return false;
      }
      terminal.say("Shake it now.");
      boolean shaken = happens(shake.shaken);
      terminal.say(shaken ? "That is the one." : "That one did not move, so it may be another.");
      return shaken;
    }
  }

  private static boolean happens(CompletableFuture<Boolean> event) {
    return event.completeOnTimeout(false, PATIENCE_S, TimeUnit.SECONDS).join();
  }

  private static final class Shake implements SampleSink {
    final CompletableFuture<Boolean> streaming = new CompletableFuture<>();
    final CompletableFuture<Boolean> shaken = new CompletableFuture<>();
    volatile String state = "";

    @Override
    public boolean offer(Packet packet) {
      streaming.complete(true);
      if (packet.samples().stream().anyMatch(it -> it.magnitudeG() > SHAKEN_G)) {
        shaken.complete(true);
      }
      return true;
    }

    @Override
    public void battery(int percent) {}

    @Override
    public void badFrames(int count) {}

    @Override
    public void link(String now) {
      state = now;
    }
  }
}

package org.fallgate.simulator.wearable.ble;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleSink;

/** Everything that the gateway's Bluetooth side reported for one wearable. */
final class Received implements SampleSink {
  final AtomicInteger badFrames = new AtomicInteger();
  volatile int battery = -1;
  volatile String state = "";
  private final List<Sample> samples = new ArrayList<>();

  @Override
  public synchronized boolean offer(Packet packet) {
    return samples.addAll(packet.samples());
  }

  synchronized List<Sample> samples() {
    return List.copyOf(samples);
  }

  synchronized int count() {
    return samples.size();
  }

  @Override
  public void battery(int percent) {
    battery = percent;
  }

  @Override
  public void badFrames(int count) {
    badFrames.addAndGet(count);
  }

  @Override
  public void link(String now) {
    state = now;
  }
}

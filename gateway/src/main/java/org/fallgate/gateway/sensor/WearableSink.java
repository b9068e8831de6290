package org.fallgate.gateway.sensor;

import java.util.function.Consumer;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.SampleSink;
import org.jspecify.annotations.Nullable;

/**
 * Hands a wearable's data to detection, and its calls for help past it, so that no backlog of
 * samples holds one up. Two for the same resident are equal, which keeps the link through a reload.
 *
 * @param callForHelp is given the resident's id
 */
record WearableSink(String resident, SampleSink detection, Consumer<String> callForHelp)
    implements SampleSink {

  @Override
  public void help() {
    callForHelp.accept(resident);
  }

  @Override
  public boolean offer(Packet packet) {
    return detection.offer(packet);
  }

  @Override
  public boolean hasRoom(int samples) {
    return detection.hasRoom(samples);
  }

  @Override
  public @Nullable String problem() {
    return detection.problem();
  }

  @Override
  public void battery(int percent) {
    detection.battery(percent);
  }

  @Override
  public void badFrames(int count) {
    detection.badFrames(count);
  }

  @Override
  public void deferred() {
    detection.deferred();
  }

  @Override
  public void link(String state) {
    detection.link(state);
  }
}

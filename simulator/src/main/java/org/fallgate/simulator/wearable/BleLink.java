package org.fallgate.simulator.wearable;

import java.io.IOException;
import java.util.List;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.wearable.ble.VirtualWearable;

/**
 * Moves a sensor that the BlueZ stand-in presents; the gateway does the connecting.
 *
 * @param walks what is lost in a hand-over is then no failure
 */
public record BleLink(VirtualWearable sensor, boolean walks) implements Link {
  /** The sensor stays out of range until it is advertised. */
  public BleLink {
    sensor.inRange(false);
  }

  @Override
  public void advertise() {
    sensor.inRange(true);
  }

  @Override
  public void connect() throws IOException, InterruptedException {
    if (!sensor.awaitStreaming(GatewayClient.PATIENCE)) {
      throw new IOException(
          "the gateway did not connect to the simulated sensor; check that it runs with the same"
              + " ble.bus");
    }
  }

  @Override
  public void send(List<Sample> samples) throws IOException {
    sensor.push(samples);
    if (!walks && !sensor.isStreaming()) {
      throw new IOException("the gateway is not connected to the simulated sensor");
    }
  }
}

package org.fallgate.simulator.wearable;

import java.io.IOException;
import java.util.List;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.signal.Sample;

/** One wearable's way to the gateway. Only that wearable's thread sends. */
public interface Link extends AutoCloseable {

  /** Lets the gateway find this wearable, where it is the gateway that connects. */
  default void advertise() {}

  /** Waits until samples can flow, so that connecting does not count as latency. */
  void connect() throws IOException, InterruptedException;

  /**
   * Sends one packet.
   *
   * @throws IOException if it did not get through, though the next may
   * @throws BadInputException if none ever will, as with a wrong token
   */
  void send(List<Sample> samples) throws IOException, InterruptedException;

  @Override
  default void close() {}
}

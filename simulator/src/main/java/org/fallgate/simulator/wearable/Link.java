package org.fallgate.simulator.wearable;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Json;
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

  /** The message that every network transport carries. */
  static ObjectNode message(List<Sample> samples) {
    return Json.tree(Map.of("samples", samples.stream().map(Sample::row).toList()));
  }

  @Override
  default void close() {}
}

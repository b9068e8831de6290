package org.fallgate.simulator.wearable;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.signal.Sample;

/** The message that every network transport carries. */
final class SampleJson {
  private SampleJson() {}

  static ObjectNode of(List<Sample> samples) {
    ObjectNode message = Json.object();
    ArrayNode rows = message.putArray("samples");
    for (Sample s : samples) {
      ArrayNode row = rows.addArray().add(s.t()).add(s.ax()).add(s.ay()).add(s.az());
      if (s.hasGyro()) {
        row.add(s.gx()).add(s.gy()).add(s.gz());
      }
    }
    return message;
  }
}

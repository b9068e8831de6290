package org.fallgate.simulator.wearable.bench;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.StringJoiner;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.signal.Sample;

/** One wearer's WebSocket. The rows are written out beforehand. Owned by one thread. */
final class WebSocketSender implements Closeable {
  /** 20 ms, as a wearable that is set up for early warning sends them. */
  static final int TICKS_PER_PACKET = 2;

  // RFC 6455: a whole text frame, masked, with a length of seven bits or of sixteen.
  private static final int TEXT = 0x81;
  private static final int MASKED = 0x80;
  private static final int LONG = 126;
  private static final Map<String, String> UPGRADE =
      Map.of(
          "Upgrade", "websocket",
          "Connection", "Upgrade",
          "Sec-WebSocket-Version", "13",
          "Sec-WebSocket-Key", "AAAAAAAAAAAAAAAAAAAAAA==");

  private final String[] readings;
  private final RawHttpConnection wire;
  private long tick;

  WebSocketSender(int port, SensorId sensor, LoopedRecording track) throws IOException {
    readings = new String[track.period()];
    for (int i = 0; i < readings.length; i++) {
      Sample s = track.at(i);
      StringJoiner row = new StringJoiner(",", ",", "]");
      for (double value : new double[] {s.ax(), s.ay(), s.az(), s.gx(), s.gy(), s.gz()}) {
        row.add(String.valueOf(Math.round(value * 1e4) / 1e4));
      }
      readings[i] = row.toString();
    }
    wire =
        new RawHttpConnection(
            port,
            "/api/v1/residents/" + sensor.resident() + "/stream?sensor=" + sensor.name(),
            UPGRADE);
  }

  /** Sends the next samples, at most 500, as one message. */
  void send(int ticks) throws IOException {
    StringBuilder json = new StringBuilder("{\"samples\":[");
    for (int row = 0; row < ticks; row++, tick++) {
      json.append(row == 0 ? "[" : ",[").append(tick / 100).append('.');
      json.append(tick / 10 % 10)
          .append(tick % 10)
          .append(readings[(int) (tick % readings.length)]);
    }
    byte[] payload = json.append("]}").toString().getBytes(StandardCharsets.US_ASCII);
    ByteBuffer frame = ByteBuffer.allocate(payload.length + 8).put((byte) TEXT);
    if (payload.length < LONG) {
      frame.put((byte) (MASKED | payload.length));
    } else {
      frame.put((byte) (MASKED | LONG)).putShort((short) payload.length);
    }
    // A mask of zeros leaves the payload as it is.
    frame.putInt(0).put(payload);
    wire.write(frame.array(), frame.position());
  }

  /** How many samples it has sent. */
  long ticks() {
    return tick;
  }

  @Override
  public void close() throws IOException {
    wire.close();
  }
}

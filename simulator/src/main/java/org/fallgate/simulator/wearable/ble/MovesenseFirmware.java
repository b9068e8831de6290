package org.fallgate.simulator.wearable.ble;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.gateway.signal.Sample;

/** A Movesense: silent until subscribed to, then thirteen stamped packets a second. */
final class MovesenseFirmware extends Firmware {
  private static final Pattern RESOURCE = Pattern.compile("/Meas/IMU6/(13|26|52|104)\0?");
  private static final int PACKETS_PER_SECOND = 13;
  private static final int PART_BYTES = 150;

  /** The clock starts ten seconds before it wraps, so that every run meets the wrap. */
  private static final long BOOT_MS = (1L << 32) - 10_000;

  private final List<Sample> waiting = new ArrayList<>();
  private boolean subscribed;
  private int reference;
  private int rateHz = 52;

  @Override
  Identity identity() {
    String base = "-7185-4d5d-b431-630e7050e8f0";
    return new Identity(
        "Movesense 000000000001",
        "34802252" + base,
        false,
        "34800002" + base,
        "34800001" + base,
        true);
  }

  @Override
  List<byte[]> command(byte[] value) {
    if (value.length < 2) {
      return List.of();
    }
    Matcher resource =
        RESOURCE.matcher(new String(value, 2, value.length - 2, StandardCharsets.US_ASCII));
    int status = 200;
    if (value[0] == 2 && value[1] == reference) {
      disconnected();
    } else if (value[0] != 1 || !resource.matches()) {
      status = 404;
    } else if (subscribed) {
      status = 409;
    } else {
      subscribed = true;
      reference = value[1];
      rateHz = Integer.parseInt(resource.group(1));
    }
    return List.of(frame(4, 1, value[1]).putShort((short) status).array());
  }

  @Override
  boolean isStarted() {
    return subscribed;
  }

  @Override
  boolean hasClock() {
    return true;
  }

  @Override
  double rateHz() {
    return rateHz;
  }

  @Override
  List<byte[]> encode(List<Sample> readings) {
    List<byte[]> notifications = new ArrayList<>();
    for (Sample reading : subscribed ? readings : List.<Sample>of()) {
      // A packet has one stamp, so it cannot span a drop-out.
      waiting.removeIf(old -> reading.t() - old.t() > 1.0 / PACKETS_PER_SECOND);
      waiting.add(reading);
      if (waiting.size() == rateHz / PACKETS_PER_SECOND) {
        int kind = 2;
        for (byte[] part : cut(payload(), PART_BYTES)) {
          notifications.add(frame(2 + part.length, kind++, reference).put(part).array());
        }
        waiting.clear();
      }
    }
    return notifications;
  }

  private byte[] payload() {
    ByteBuffer out = ByteBuffer.allocate(4 + 24 * waiting.size()).order(ByteOrder.LITTLE_ENDIAN);
    out.putInt((int) (BOOT_MS + Math.round(waiting.get(0).t() * 1000)));
    for (Sample s : waiting) {
      for (double g : new double[] {s.ax(), s.ay(), s.az()}) {
        out.putFloat((float) (g * Sample.STANDARD_GRAVITY));
      }
    }
    waiting.forEach(
        s -> out.putFloat((float) s.gx()).putFloat((float) s.gy()).putFloat((float) s.gz()));
    return out.array();
  }

  @Override
  void disconnected() {
    subscribed = false;
    waiting.clear();
  }
}

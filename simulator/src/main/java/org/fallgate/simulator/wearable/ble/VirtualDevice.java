package org.fallgate.simulator.wearable.ble;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/**
 * One wearable on the air: the adapters in reach hear it, and one at a time can hold its link.
 * Guarded by the air's monitor.
 */
final class VirtualDevice {
  private final String address;
  private final Firmware firmware;
  private final Set<LinkFault> faults = EnumSet.noneOf(LinkFault.class);
  private @Nullable DeviceObject link;
  private boolean inRange = true;

  /** The one machine that it is near; null if it is near them all. */
  private @Nullable DbusObjectTree room;

  private boolean mute;
  private int connectCalls;
  private int pushes;

  VirtualDevice(String address, Firmware firmware) {
    this.address = address;
    this.firmware = firmware;
  }

  String address() {
    return address;
  }

  Firmware firmware() {
    return firmware;
  }

  boolean isConnected() {
    return link != null;
  }

  boolean isAdvertisingTo(DbusObjectTree machine) {
    return inRange && link == null && (room == null || room == machine);
  }

  void moveTo(@Nullable DbusObjectTree machine) {
    room = machine;
    if (machine != null && link != null && !link.isOn(machine)) {
      link.drop();
    }
  }

  boolean isStreaming() {
    return link != null && link.gatt().hasListeners() && !mute && firmware.isStarted();
  }

  /** Whether its notifications go past the bus. */
  boolean usesSocket() {
    return link != null && link.gatt().isAcquired();
  }

  int connectCalls() {
    return connectCalls;
  }

  boolean has(LinkFault fault) {
    return faults.contains(fault);
  }

  void fault(LinkFault fault, boolean present) {
    if (present) {
      faults.add(fault);
    } else {
      faults.remove(fault);
    }
    mute |= has(LinkFault.SILENT);
  }

  void inRange(boolean now) {
    inRange = now;
    if (!now && link != null) {
      link.drop();
    }
  }

  void push(List<Sample> samples) {
    // The sensor's clock runs whether or not anyone listens.
    notify(firmware.sense(samples));
  }

  void notify(List<byte[]> values) {
    if (link != null && !mute && !(has(LinkFault.LOSSY) && pushes++ / 5 % 3 == 0)) {
      values.forEach(link.gatt()::notify);
    }
  }

  void called() {
    connectCalls++;
  }

  void connected(DeviceObject by) {
    link = by;
    mute = has(LinkFault.SILENT);
  }

  void disconnected() {
    link = null;
    firmware.disconnected();
  }
}

package org.fallgate.simulator.wearable.ble;

/** Ways in which real links have been reported to fail. */
enum LinkFault {
  /** Connecting fails with le-connection-abort-by-local. */
  CONNECT_ABORTS,
  /** The device advertises, but connecting never ends until it is cancelled. */
  CONNECT_HANGS,
  /** A link stays up and sends nothing, and still does after the fault has cleared. */
  SILENT,
  /** The services are called resolved a second before their objects appear. */
  LATE_OBJECTS,
  /** BlueZ caches an empty service list, which stays until the device is removed. */
  EMPTY_SERVICES,
  /** A third of the notifications are lost, as at the edge of range. */
  LOSSY,
  /** The device hangs up a second after connecting, as when its parameters are refused. */
  HANGS_UP,
  /** It also speaks Bluetooth Classic, which BlueZ tries instead. */
  DUAL_MODE,
  /** It sends indications, for which BlueZ hands over no socket. */
  INDICATES,
  /** BlueZ sets Connected without a signal, as 5.66 does when it loses a race with the kernel. */
  UNANNOUNCED,
  /** Disconnecting takes the two seconds that it does in BlueZ; otherwise tests are spared them. */
  SLOW_DISCONNECT
}

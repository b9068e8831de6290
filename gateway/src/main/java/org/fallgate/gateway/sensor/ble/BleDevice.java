package org.fallgate.gateway.sensor.ble;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.fallgate.gateway.sensor.codec.Codec;

/** One wearable. The address is kept in upper case and the codec's name in lower case. */
public record BleDevice(String address, String codec) {

  /**
   * Checks both parts.
   *
   * @throws IllegalArgumentException with a remedy
   */
  public BleDevice {
    if (address == null || !address.matches("\\p{XDigit}{2}(:\\p{XDigit}{2}){5}")) {
      throw new IllegalArgumentException(
          (address == null
                  ? "the address is missing"
                  : "'" + address + "' is not a Bluetooth address")
              + "; write it like \"AA:BB:CC:DD:EE:FF\", as 'fallgate scan' prints it");
    }
    if (codec == null || Codec.named(codec).isEmpty()) {
      throw new IllegalArgumentException(
          (codec == null ? "the codec is missing" : "'" + codec + "' is not a codec")
              + "; use one of "
              + Arrays.stream(Codec.values()).map(Codec::id).collect(Collectors.joining(", ")));
    }
    address = address.toUpperCase(Locale.ROOT);
    codec = codec.toLowerCase(Locale.ROOT);
  }
}

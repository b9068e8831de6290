package org.fallgate.gateway.sensor.ble;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RfkillTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"0, 0,", "1, 0, BLOCKED", "0, 1, HARD_BLOCKED", "1, 1, BLOCKED"})
  void onlyBluetoothsOwnSwitchCounts(int soft, int hard, BluetoothState expected)
      throws IOException {
    killSwitch("rfkill0", "wlan", 1, 1);
    killSwitch("rfkill1", "bluetooth", soft, hard);
    Files.createDirectory(folder.resolve("rfkill2"));

    assertThat(new Rfkill(folder).block().orElse(null)).isEqualTo(expected);
  }

  @Test
  void aKernelWithoutSwitchesBlocksNothing() {
    assertThat(new Rfkill(folder.resolve("absent")).block()).isEmpty();
  }

  private void killSwitch(String name, String type, int soft, int hard) throws IOException {
    Path attributes = Files.createDirectory(folder.resolve(name));
    Files.writeString(attributes.resolve("type"), type + "\n");
    Files.writeString(attributes.resolve("soft"), soft + "\n");
    Files.writeString(attributes.resolve("hard"), hard + "\n");
  }
}

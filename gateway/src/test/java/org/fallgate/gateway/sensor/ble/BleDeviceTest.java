package org.fallgate.gateway.sensor.ble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BleDeviceTest {

  @Test
  void letterCaseDoesNotMatter() {
    assertThat(new BleDevice("aa:bb:cc:dd:ee:0f", "WitMotion"))
        .isEqualTo(new BleDevice("AA:BB:CC:DD:EE:0F", "witmotion"));
  }

  @ParameterizedTest
  @CsvSource({
    "AA:BB:CC:DD:EE, uart, fallgate scan",
    ", uart, the address is missing",
    "AA:BB:CC:DD:EE:FF, polar, 'witmotion, movesense, metamotion, uart, hm10'",
    "AA:BB:CC:DD:EE:FF, , the codec is missing"
  })
  void aMistakeComesWithItsRemedy(String address, String codec, String remedy) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new BleDevice(address, codec))
        .withMessageContaining(remedy);
  }
}

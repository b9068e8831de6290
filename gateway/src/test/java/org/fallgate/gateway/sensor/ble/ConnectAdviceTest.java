package org.fallgate.gateway.sensor.ble;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ConnectAdviceTest {
  private static final Route ROUTE = new Route("hci1", "00:11:22:33:44:55");
  private static final BleException SILENCE = BleException.timeout(Radio.CALL_LIMIT);
  private static final String CLASSIC = "ControllerMode = le";

  private final ConnectAdvice advice = new ConnectAdvice();

  @Test
  void classicIsSuspectedOnlyAfterTwoSilencesRunningWhereItCouldBeUsed() {
    assertThat(advice.explain(SILENCE, ROUTE, 0, true)).hasMessageNotContaining(CLASSIC);
    assertThat(advice.explain(SILENCE, ROUTE, 0, true)).hasMessageContaining(CLASSIC);
    assertThat(advice.explain(SILENCE, ROUTE, 0, false)).hasMessageNotContaining(CLASSIC);

    advice.connected();
    assertThat(advice.explain(SILENCE, ROUTE, 0, true)).hasMessageNotContaining(CLASSIC);
  }

  @Test
  void anErrorThatNamesClassicIsBelievedUnlessItIsOurOwnCancellation() {
    assertThat(advice.explain(failed("br-connection-profile-unavailable"), ROUTE, 0, true))
        .hasMessageContaining(CLASSIC);
    assertThat(advice.explain(failed("br-connection-canceled"), ROUTE, 0, true))
        .hasMessageNotContaining(CLASSIC);
  }

  @Test
  void aBusyAdapterIsNamedButNotForAFaultOfTheWholeHub() {
    BleException aborted = failed("le-connection-abort-by-local");
    BleException noBus = new BleException(BluetoothState.NO_BUS);

    assertThat(advice.explain(aborted, ROUTE, 4, false)).hasMessage(aborted.getMessage());
    assertThat(advice.explain(aborted, ROUTE, 5, false)).hasMessageContaining("hci1 has 5 other");
    assertThat(advice.explain(noBus, ROUTE, 5, true)).isSameAs(noBus);
  }

  private static BleException failed(String text) {
    return new BleException("org.bluez.Error.Failed: " + text);
  }
}

package org.fallgate.gateway.sensor.ble;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LinkBalancerTest {
  private static final List<String> BOTH = List.of("hci0", "hci1");
  private static final Map<String, Radio.Device> HEARD_BY_BOTH =
      Map.of("hci0", seen(-70, false), "hci1", seen(-50, false));

  private final LinkBalancer balancer = new LinkBalancer();

  @Test
  void theEmptiestAdapterIsTakenAndOfEqualsTheOneThatHearsBest() {
    assertThat(List.of("a", "b", "c", "d"))
        .map(address -> claim(address, HEARD_BY_BOTH, Map.of()))
        .containsExactly("hci1", "hci0", "hci1", "hci0");

    balancer.release(new Route("hci0", "b"));
    assertThat(claim("e", HEARD_BY_BOTH, Map.of())).isEqualTo("hci0");
  }

  @Test
  void anAdapterOnWhichTheWearableFailedIsPassedOverThoughItIsEmptier() {
    claim("a", HEARD_BY_BOTH, Map.of());

    assertThat(claim("b", HEARD_BY_BOTH, Map.of("hci0", 1))).isEqualTo("hci1");
  }

  @Test
  void anEmptierAdapterIsWaitedForOnlyWhileItIsAwaited() {
    Map<String, Radio.Device> heardByOne = Map.of("hci0", seen(-70, false));
    assertThat(claim("a", heardByOne, Map.of())).isEqualTo("hci0");

    assertThat(balancer.claim("b", heardByOne, BOTH, Map.of())).isEmpty();
    assertThat(balancer.claim("b", heardByOne, List.of(), Map.of()))
        .contains(new Route("hci0", "b"));
  }

  @Test
  void aLinkThatIsUpAlreadyIsTakenWhereItIs() {
    Map<String, Radio.Device> heard = Map.of("hci0", seen(0, true), "hci1", seen(-50, false));

    assertThat(claim("a", heard, Map.of("hci0", 3))).isEqualTo("hci0");
  }

  private String claim(
      String address, Map<String, Radio.Device> heard, Map<String, Integer> failures) {
    return balancer.claim(address, heard, BOTH, failures).orElseThrow().adapter();
  }

  private static Radio.Device seen(int rssiDbm, boolean connected) {
    return new Radio.Device("", true, "", rssiDbm, List.of(), connected, false, false);
  }
}

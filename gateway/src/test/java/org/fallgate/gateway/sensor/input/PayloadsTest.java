package org.fallgate.gateway.sensor.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.fallgate.gateway.config.Config;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PayloadsTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ON                      |           |           | on
          PRESS                   |           |           | on
          "off"                   |           |           | off
          0.0                     |           |           | off
          unavailable             |           |           | nothing
          NaN                     |           | 1         | nothing
          offline                 |           | offline   | on
          normal                  |           |           | unknown
          normal                  |           | fall      | off
          {"bed": null}           | bed       |           | nothing
          {"a": [{"b": 1}]}       | a[0].b    |           | on
          ``                      |           |           | nothing
          1.0                     |           | 1         | on
          {"action": "emergency"} | action    | Emergency | on
          {"action": "single"}    | action    | emergency | off
          {"action": ""}          | action    |           | off
          {"action": null}        | action    |           | off
          {"battery": 80}         | action    | emergency | nothing
          {"sos": true}           | sos       | true      | on
          {"contact": false}      | contact   | false     | on
          {"bed": {"left": 1}}    | bed.left  |           | on
          {"bed.left": 1}         | bed.left  |           | on
          """)
  void aValueIsPickedOutAndJudged(String payload, String field, String equalTo, String meaning)
      throws Payloads.Unreadable {
    Config.Input input = new Config.Input("help", "t", field, equalTo, null);
    String value = Payloads.read(input, payload.getBytes(UTF_8)).value();
    boolean nothing = value == null || Payloads.isNoReading(input, value);
    Boolean active = nothing ? null : Payloads.active(input, value);
    assertThat(nothing ? "nothing" : active == null ? "unknown" : active ? "on" : "off")
        .isEqualTo(meaning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {"action": "emer      | action | not a JSON object
          emergency             | action | not a JSON object
          {"battery": 80}       |        | name its value with 'field'
          {"action": {"a": 1}}  | action | several values
          """)
  void whatCannotBeReadIsSaid(String payload, String field, String reason) {
    Config.Input input = new Config.Input("help", "t", field, null, null);
    assertThatThrownBy(() -> Payloads.read(input, payload.getBytes(UTF_8)))
        .hasMessageContaining(reason);
  }

  @Test
  void soAreBytesThatAreNoTextAndNestingWithoutEnd() {
    Config.Input input = new Config.Input("help", "t", "action", null, null);
    assertThatThrownBy(() -> Payloads.read(input, new byte[] {(byte) 0xff, 0}))
        .hasMessageContaining("UTF-8");
    assertThatThrownBy(() -> Payloads.read(input, "[".repeat(100_000).getBytes(UTF_8)))
        .isInstanceOf(Payloads.Unreadable.class);
  }
}

package org.fallgate.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.LocalDate;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SensorsConfigTest {
  private static final String BLUE =
      "{id: blue, type: ble, address: '02:00:00:00:00:01', codec: witmotion, token: sixteen-letters-1}";

  @TempDir Path folder;

  /** The resident's further lines start on line 6. */
  private Config with(String... lines) {
    String yaml =
        "http: {admin_token: sixteen-letters-0}\nresidents:\n  - id: ann\n    sensors:\n      - %s\n%s\n";
    return ConfigFile.parse(yaml.formatted(BLUE, String.join("\n", lines)), folder);
  }

  @Test
  void eachSensorHasItsOwnPlacementOrElseTheResidents() {
    Config config =
        with("      - {id: phone, type: network, placement: pocket}", "    placement: chest");

    assertThat(config.sensors())
        .extracting(it -> it.id() + " " + it.setup().placement() + " " + it.device())
        .containsExactly("ann/blue CHEST 02:00:00:00:00:01", "ann/phone POCKET phone");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      "      - {id: blue, type: network}"                                       | :6: | 'blue' is used twice
      "      - {type: network}"                                                 | :6: | give each sensor an id
      "      - {id: b, type: ble, address: '02:00:00:00:00:01', codec: witmotion}"   | :6: | sensors have this address
      "      - {id: b, type: network, token: sixteen-letters-1}"                | :6: | already in use
      "    sensor: {type: network}"                                             | :4: | cannot stand beside 'sensor'
      "    off_hours: Mon-Fry 22:00-07:00"                                      | :6: | 'Fry' is not a weekday
      "    off_hours: [Sat, Sun 22:00-07:00]"                                   | :6: | 'Sat' is not a range of hours
      "unwatched_after: 9s"                                                     | :6: | at least 10s
      """)
  void aMistakeIsRefusedWithItsLine(String line, String place, String reason) {
    assertThatThrownBy(() -> with(line)).hasMessageContainingAll(place, reason);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Fri-Sun 22:00-07:00",
        "fri, Saturday,SUN 22:00 \u2013 7:00",
        "Fri - Sun,\u00a022:00-07:00"
      })
  void aNightBelongsToTheDayOnWhichItStarts(String hours) {
    WeeklyHours off = with("    off_hours: '" + hours + "'").residents().get(0).offHours();
    LocalDate friday = LocalDate.of(2025, 2, 28);

    assertThat(off.includes(friday.atTime(6, 0))).isFalse();
    assertThat(off.includes(friday.atTime(22, 0))).isTrue();
    assertThat(off.end(friday.plusDays(2).atTime(23, 0))).contains(friday.plusDays(3).atTime(7, 0));
  }

  @Test
  void theCheckThatSomeoneIsOnDutyCoversTheWholeWeek() {
    String channel = "  - {id: %s, type: webhook, url: 'http://127.0.0.1/', hours: %s}";
    String office = channel.formatted("office", "Mon-Fri 08:00-17:00");
    String nights = channel.formatted("nights", "17:00-08:00");

    assertThatThrownBy(() -> with("channels:", office, nights))
        .hasMessageContaining("from Sat 08:00 to Sat 17:00");
    assertThat(
            with("channels:", office, nights, channel.formatted("son", "Sat-Sun 08:00-17:00"))
                .channels())
        .hasSize(3);
  }
}

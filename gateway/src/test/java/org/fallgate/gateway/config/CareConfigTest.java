package org.fallgate.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.config.file.ConfigFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys of carers, inputs and routing. */
class CareConfigTest {
  private static final String CONFIG =
      """
      mqtt: {url: "mqtt://127.0.0.1"}
      residents:
        - {id: room-1, sensor: {type: network}, zone: 1}
        - {id: room-2, sensor: {type: network}, %s}
      channels:
        - {id: days, type: webhook, url: "http://127.0.0.1/", %s}
      %s
      """;

  @TempDir Path folder;

  private Config with(String resident, String channel, String top) {
    return ConfigFile.parse(CONFIG.formatted(resident, channel, top), folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          4 | cancel_window: 20                               | not a duration
          4 | cancel_window: 1h                               | at most 10m
          4 | zone: 1                                         | two residents have this zone
          4 | inputs: [{name: help}]                          | topic: missing
          4 | inputs: [{name: help, topic: "a/#"}]            | no '+' or '#'
          4 | inputs: [{name: Help, topic: a}]                | write 'help'
          4 | inputs: [{name: help, topic: a, equal: x}]      | did you mean 'equals'?
          4 | inputs: [{name: a, topic: a}, {name: a, topic: a}] | listed twice
          4 | inputs: [{name: help, topic: a}, {name: cancel, topic: a}] | both call for help and cancel
          6 | hours: 25:00-06:00                              | write it like "22:00-06:00"
          6 | hours: nights                                   | not a range of hours
          6 | hours: 08:00-08:00                              | ends when it starts
          6 | hours: []                                       | names no hours
          6 | hours: 06:00-22:00                              | 'room-1' from 22:00 to 06:00
          6 | hours: [00:00-12:00, 12:01-24:00]               | 'room-1' from 12:00 to 12:01
          6 | residents: [room-1]                             | 'room-2' at any hour
          7 | arrive_within: soon                             | not a duration
          7 | arrive_within: 0s                               | too short
          7 | carers: [{token: hush-hush-hush-hush}]          | name: missing
          7 | carers: [{name: A, token: hush-hush-hush-hush}] | unless http.admin_token is set
          """)
  void aMistakeIsRefusedWithItsLine(int line, String text, String advice) {
    assertThatThrownBy(
            () -> with(line == 4 ? text : "", line == 6 ? text : "", line == 7 ? text : ""))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("config:" + line + ": ")
        .hasMessageContaining(advice);
  }

  @Test
  void anInputNeedsABroker() {
    String yaml = "residents: [{id: a, sensor: {type: network}, inputs: [{name: help, topic: a}]}]";
    assertThatThrownBy(() -> ConfigFile.parse(yaml, folder)).hasMessageContaining("mqtt");
  }

  @Test
  void shiftsThatMeetCoverTheDay() {
    String nights =
        "  - {id: nights, type: webhook, url: 'http://127.0.0.1/', hours: '22:00-6:00'}";
    WeeklyHours hours = with("", "hours: 06:00-22:00", nights).channels().get(1).hours();
    assertThat(hours.includes(LocalDate.EPOCH.atTime(LocalTime.of(22, 0)))).isTrue();
    assertThat(hours.includes(LocalDate.EPOCH.atTime(LocalTime.of(5, 59, 59)))).isTrue();
    assertThat(hours.includes(LocalDate.EPOCH.atTime(LocalTime.of(6, 0)))).isFalse();
  }

  @Test
  void anAnswerHoldsTheCallsForTenMinutesUnlessTheConfigSaysOtherwise() {
    assertThat(with("", "", "").arriveWithin()).isEqualTo(Duration.ofMinutes(10));
    assertThat(with("", "", "arrive_within: never").arriveWithin()).isNull();
    assertThat(with("", "", "arrive_within: 3m").arriveWithin()).isEqualTo(Duration.ofMinutes(3));
  }
}

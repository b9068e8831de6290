package org.fallgate.gateway.channel.sia;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.alert.News;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.ChannelFixture;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.config.Config;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SiaChannelTest {
  private static final String WARD =
      """
      residents:
        - {id: a, sensor: {type: network}}
        - {id: b, sensor: {type: network}, zone: 2}
        - {id: c, sensor: {type: network}}
      """;

  @TempDir Path folder;
  @AutoClose private final StandInCentre centre = new StandInCentre();

  private static Message message(String type, String resident) {
    Message message = ChannelFixture.message(type, resident);
    return message.reworded(News.of(Alerts.of(type, resident, Instant.now())), message.text());
  }

  private List<String> events() {
    return centre.heard.stream()
        .map(it -> it.replaceAll(".*/|]|\"(?=NULL)|\"\\d.*\\[]", ""))
        .toList();
  }

  @Test
  void eachMessageHasItsCodeAndEachResidentAZoneOfTheirOwn() {
    try (ChannelFixture opened = new ChannelFixture(WARD + centre.channel(""), folder)) {
      Stream.of("fall a", "help b", "not_arrived c", "cancelled c", "resolved a", "signal_lost b")
          .map(it -> message(it.split(" ")[0], it.split(" ")[1]))
          .forEach(it -> assertThat(opened.send(it)).isEmpty());
      opened.send(message("disk_full", ""));
      opened.send(message("long_lie", "c"));
    }
    assertThat(events())
        .containsExactly("MA001", "MA002", "MA003", "OC003", "MH001", "MT002", "YX000", "MA003");
  }

  @Test
  void aCentreIsSparedWhatHasNoCodeAndASitesAlertsUnlessListed() {
    Config.Channel channel = ChannelFixture.config(centre.channel(""), folder).channels().get(0);
    assertThat(Stream.of("near_fall", "acknowledged", "out_of_bed", "battery_low", "arrived"))
        .filteredOn(type -> channel.wants(type, true))
        .containsExactly("battery_low", "arrived");
  }

  @Test
  void nothingButAnAckIsADeliveryAndARetryKeepsItsNumber() {
    Message fall = message("fall", "room-1");
    try (ChannelFixture opened = new ChannelFixture(centre.channel(""), folder)) {
      centre.answer(StandInCentre.HANG_UP);
      assertThat(opened.send(fall)).contains("the connection broke");
      centre.answer("\"NAK\"0000R0L0A0[]_10:00:00,01-02-2026");
      assertThat(opened.send(fall)).get().asString().contains("NAK");
      centre.answer(StandInCentre.ACK);
      assertThat(opened.send(fall)).isEmpty();
    }
    assertThat(centre.heard).hasSize(4).containsOnly("\"SIA-DCS\"0001R0L0#1234[#1234|Nri1/MA001]");
  }

  @Test
  void aRunningHubKeepsTestingTheLinkAcrossAReloadAndShowsWhenItFails() {
    String yaml = centre.channel(", link_test_every: 1s");
    centre.answer("\"DUH\"%sR0L0#1234[]");
    try (ChannelFixture opened = new ChannelFixture(yaml, folder)) {
      Channel channel = opened.first();
      opened.start();
      assertThat(eventually(channel::problem, Objects::nonNull)).contains("link test", "DUH");
      opened.channels.configure(ChannelFixture.config(yaml, folder));
      assertThat(opened.first()).isSameAs(channel);
      centre.answer(StandInCentre.ACK);
      Hub.patiently().until(() -> channel.problem() == null);
    }
    assertThat(centre.heard).contains("\"NULL\"0001R0L0#1234[]", "\"NULL\"0003R0L0#1234[]");
  }
}

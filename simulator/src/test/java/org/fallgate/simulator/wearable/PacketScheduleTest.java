package org.fallgate.simulator.wearable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.wearable.PacketSchedule.Entry;
import org.junit.jupiter.api.Test;

class PacketScheduleTest {
  private static final int TEN_MINUTES = 60_000;

  @Test
  void aCleanLinkSendsEachPacketAsItsLastSampleIsTaken() {
    List<Entry> packets = schedule(Impairments.NONE, 1, 1);
    assertThat(packets).allMatch(p -> !p.lost() && lateS(p) == 0);
    assertThat(packets.subList(1, packets.size() - 1)).allMatch(p -> p.samples().size() == 2);
    assertThat(packets.stream().mapToInt(p -> p.samples().size()).sum()).isEqualTo(TEN_MINUTES);
  }

  @Test
  void theSeedAloneDecidesTheScheduleAndOrderIsKept() {
    Impairments all = new Impairments(0.1, 50, 6, 500, 2, 3000);
    assertThat(schedule(all, 1, 7))
        .isEqualTo(schedule(all, 1, 7))
        .isNotEqualTo(schedule(all, 1, 8));
    assertThat(schedule(all, 1, 7)).extracting(Entry::dueS).isSorted();
  }

  @Test
  void lossAndDropoutsTakeTheSharesAskedFor() {
    assertThat(lostShare(new Impairments(0.1, 0, 0, 0, 0, 0))).isCloseTo(0.1, within(0.01));
    assertThat(lostShare(new Impairments(0, 0, 0, 0, 12, 1000))).isCloseTo(0.2, within(0.04));
  }

  @Test
  void burstsAndJitterDelayButLoseNothing() {
    List<Entry> packets = schedule(new Impairments(0, 30, 12, 500, 0, 0), 1, 1);
    assertThat(packets).noneMatch(Entry::lost);
    assertThat(packets.stream().mapToDouble(PacketScheduleTest::lateS).max().orElseThrow())
        .isBetween(0.48, 0.53);
  }

  @Test
  void atHighSpeedPacketsGrowUpToTheMessageLimit() {
    assertThat(schedule(Impairments.NONE, 10_000, 1)).allMatch(p -> p.samples().size() == 1000);
  }

  private static double lateS(Entry packet) {
    return packet.dueS() - packet.samples().get(packet.samples().size() - 1).t();
  }

  private static double lostShare(Impairments impairments) {
    List<Entry> packets = schedule(impairments, 1, 1);
    return packets.stream().filter(Entry::lost).count() / (double) packets.size();
  }

  private static List<Entry> schedule(Impairments impairments, double speed, long seed) {
    List<Entry> packets = new ArrayList<>();
    Playback playback = new Playback(speed, Double.POSITIVE_INFINITY, 20, impairments);
    PacketSchedule schedule = new PacketSchedule(playback, seed, packets::add);
    for (int i = 0; i < TEN_MINUTES; i++) {
      schedule.accept(Sample.of(i / 100.0, 0, 0, 1));
    }
    schedule.flush();
    return packets;
  }
}

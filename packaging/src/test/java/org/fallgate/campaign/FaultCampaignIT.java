package org.fallgate.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.fallgate.gateway.Needs;
import org.fallgate.process.Build;
import org.fallgate.process.WallClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real process, through many falls and a random mix of faults. See docs/testing.md. */
class FaultCampaignIT {
  private static final int FALLS = Integer.parseInt(System.getProperty("campaign.falls", "60"));
  private static final long SEED = Long.parseLong(System.getProperty("campaign.seed", "1"));

  @TempDir Path folder;

  @Test
  void everyFallThatWasRaisedReachesAPerson() throws Exception {
    Needs.program("dbus-daemon");
    Path logs = Files.createTempDirectory(Build.current().jar().getParent(), "campaign-");
    CampaignResult result = run(logs);
    String text =
        "Fault campaign with seed %d; logs in %s%n%s".formatted(SEED, logs, result.text());
    Files.writeString(logs.resolve("report.txt"), text);
    System.out.print(text);

    assertThat(result.unexcused().size())
        .as("falls that were raised and never reached a person, listed in %s", logs)
        .isZero();
    assertThat(result.missed()).as("falls that a clean stop or a relay hid, in %s", logs).isEmpty();
    assertThat(result.raised()).as("falls raised").isGreaterThanOrEqualTo(FALLS);
    assertThat(result.faults()).as("faults injected").containsOnlyKeys(Fault.values());
  }

  private CampaignResult run(Path logs) throws IOException, InterruptedException {
    // Neighbouring seeds give java.util.Random nearly the same first numbers.
    Random seeds = new Random(SEED * 0x9E3779B97F4A7C15L);
    FallLog log = new FallLog();
    WallClock clock = new WallClock(folder);
    Path config = folder.resolve("hub.yaml");
    try (SmallDisk disk = new SmallDisk(Files.createDirectory(folder.resolve("disk")));
        Phone family = new Phone("family", log);
        Phone neighbour = new Phone("neighbour", log);
        WatchedHub hub = new WatchedHub(disk, clock, config, logs, log);
        RelayedResident upstairs = new RelayedResident(hub, log, logs)) {
      List<Phone> phones = List.of(family, neighbour);
      Ward ward = new Ward(hub, log, seeds);
      SavedConfig saves = new SavedConfig(config, ward.ids(), phones);
      saves.saveWhole();
      FaultInjector faults =
          new FaultInjector(
              hub, ward, upstairs, phones, disk, clock, saves, log, new Random(seeds.nextLong()));
      return new Campaign(hub, ward, phones, faults, log, new Random(seeds.nextLong())).run(FALLS);
    }
  }
}

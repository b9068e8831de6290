package org.fallgate.gateway.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.setup.Check.Result.FAIL;
import static org.fallgate.gateway.setup.Check.Result.OK;
import static org.fallgate.gateway.setup.Check.Result.WARN;

import java.nio.file.Path;
import java.time.ZonedDateTime;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class MachineChecksTest {
  @Test
  void aThirtyTwoBitPiCannotRunTheModels() {
    assertThat(MachineChecks.java("17", "arm").result()).isEqualTo(FAIL);
    assertThat(MachineChecks.java("17", "aarch64").result()).isEqualTo(OK);
  }

  @Test
  void aDiskWarnsBeforeItIsFull() {
    Path data = Path.of("data");
    assertThat(MachineChecks.disk(data, 300 << 20, 200 << 20).result()).isEqualTo(OK);
    assertThat(MachineChecks.disk(data, 100 << 20, 200 << 20).result()).isEqualTo(WARN);
    assertThat(MachineChecks.disk(data, 1 << 20, 200 << 20).result()).isEqualTo(FAIL);
  }

  @Test
  void aClockMustHaveBeenSetAndShouldBeKeptRight() {
    ZonedDateTime now = ZonedDateTime.parse("2027-01-31T10:00Z");
    assertThat(MachineChecks.clock(now, Optional.of(true)).result()).isEqualTo(OK);
    assertThat(MachineChecks.clock(now, Optional.of(false)).result()).isEqualTo(WARN);
    assertThat(MachineChecks.clock(now.withYear(1970), Optional.empty()).result()).isEqualTo(FAIL);
  }
}

package org.fallgate.gateway.detection;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

@SuppressWarnings("deprecation")
class DrillTest {
  @Test
  void reachesTheWarningAndTheConfirmationThroughTheModels() {
    List<Alert> alerts = new ArrayList<>();

    try (Detectors detectors = Detectors.open(Sources.installed())) {
      Drill.run(detectors, WearerSetup.DEFAULT_PROFILE, alerts::add);
    }

    assertThat(alerts).extracting(Alert::type).containsExactly("pre_impact", "fall");
    assertThat(alerts).allMatch(alert -> alert.decision().model() != null);
  }

  @Test
  void aRepeatedDrillGetsUpAndFallsAgainUnlessItsTimeHasRunOut() {
    List<String> patient = new ArrayList<>();
    List<String> hurried = new ArrayList<>();

    try (Detectors detectors = Detectors.open(Sources.installed())) {
      String profile = WearerSetup.DEFAULT_PROFILE;
      Drill.repeat(detectors, profile, Duration.ofDays(1), alert -> patient.add(alert.type()));
      Drill.repeat(detectors, profile, Duration.ZERO, alert -> hurried.add(alert.type()));
    }

    assertThat(hurried).containsExactly("pre_impact", "fall", "recovered");
    assertThat(patient)
        .isEqualTo(
            Collections.nCopies(Drill.ROUNDS, hurried).stream().flatMap(List::stream).toList());
  }
}

package org.fallgate.simulator.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.Preset;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ProfilesIT {
  static List<String> profiles() {
    return Sources.installed().profiles().stream().skip(1).toList();
  }

  /** At the waist, only each activity's first trial; {@code fallgate compare} plays them all. */
  @ParameterizedTest
  @MethodSource("profiles")
  void confirmsNineInTenUnseenFallsAndAtMostOneInTenFalsely(String profile) {
    Unseen unseen =
        profile.startsWith("phone")
            ? Unseen.inPocket()
            : Unseen.of("sisfall", it -> it.path().toString().matches(".*_SA\\d+_R01.txt"));

    Score score = unseen.score(profile, null);

    assertThat(score.confirmed().percent()).isGreaterThanOrEqualTo(90);
    assertThat(score.falselyConfirmed().percent()).isLessThanOrEqualTo(10);
    assertThat(score.warned().count() > 0).isEqualTo(!profile.startsWith("phone"));
  }

  @ParameterizedTest
  @MethodSource("profiles")
  void raisesOneFallAndKeepsTheDefaultAftermath(String profile) {
    List<Decision> decisions = new ArrayList<>();
    WearerSetup setup =
        new WearerSetup(profile, Preset.BALANCED, Placement.WAIST, Map.of("long_lie_s", 5.0));
    try (Detectors detectors = Detectors.open(Sources.installed());
        Pipeline pipeline = detectors.start(setup, decisions::add)) {
      Scenario.once(Step.parse("stand:1,walk:4,fall:12,get-up:2,walk:6"), 100, 1)
          .remaining()
          .forEach(pipeline::accept);
      assertThat(pipeline.ruleProblems()).isEmpty();
    }

    assertThat(decisions)
        .extracting(Decision::type)
        .filteredOn(type -> !type.equals("pre_impact"))
        .containsExactly("fall", "long_lie", "recovered");
  }

  @Test
  void allModelsTogetherStayUnder25Megabytes() throws IOException {
    try (Stream<Path> files = Files.list(Sources.installed().home().resolve("models/trained"))) {
      assertThat(files.mapToLong(file -> file.toFile().length()).sum()).isLessThan(25_000_000);
    }
  }
}

package org.fallgate.gateway.reload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.file.Path;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.rules.RuleException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TuningTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          profile: threshold                | profile threshold is unknown
          parameters: {long_lie: 30}        | parameter long_lie: the rules have none
          parameters: {long lie s: 30}      | parameter long lie s: the rules have none
          parameters: {long_lie_s: 9999999} | parameter long_lie_s: 9999999 is out of range
          """)
  void aSettingThatTheRulesRefuseIsNamedWithItsOwnLine(String setting, String problem) {
    String yaml =
        """
        residents:
          - {id: a, sensor: {type: network}, parameters: {long_lie_s: 45}}
          - {id: b, sensor: {type: network}, %s}
        """;
    Config config = ConfigFile.parse(yaml.formatted(setting), folder);
    Sources sources = Tuning.sources(config);

    try (Detectors base = Detectors.open(sources)) {
      RuleException refusal =
          catchThrowableOfType(
              RuleException.class, () -> Tuning.read(sources, Tuning.setups(config)).compile(base));

      assertThat(Tuning.located(refusal, config)).hasMessageStartingWith("config:3: " + problem);
    }
  }
}

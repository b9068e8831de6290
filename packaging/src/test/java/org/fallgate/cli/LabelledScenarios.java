package org.fallgate.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;

/** A labelled folder of synthetic motion: a fall at the waist and at the chest, and a stumble. */
public final class LabelledScenarios {
  /** It is labelled as a fall, and is none. */
  public static final String MISSED = "<b>missed & <!--.csv";

  private LabelledScenarios() {}

  public static Path writeTo(Path folder) throws IOException {
    Files.createDirectories(folder);
    Map<String, String> scripts =
        Map.of("waist.csv", "fall", "chest.csv", "fall", MISSED, "stumble", "daily.csv", "stumble");
    for (Map.Entry<String, String> it : scripts.entrySet()) {
      Files.write(
          folder.resolve(it.getKey()),
          Csv.rows(Scenario.once(Step.parse(it.getValue()), 100, 1).remaining()));
    }
    Files.writeString(
        folder.resolve("labels.csv"),
        """
        file,subject,kind,placement
        waist.csv,P1,fall,waist
        chest.csv,P1,fall,chest
        %s,P1,fall,waist
        daily.csv,P1,daily,waist
        """
            .formatted(MISSED));
    return folder;
  }
}

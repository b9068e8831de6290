package org.fallgate.simulator.evaluation;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import org.fallgate.simulator.recording.dataset.Trial;

/** What a subject's recordings may be used for, as fixed in {@code split.properties}. */
public enum Role {
  TRAIN,
  TUNE,
  TEST;

  private static final Properties SPLIT = split();

  public static Role of(Trial trial) {
    for (Role role : List.of(TRAIN, TUNE)) {
      String subjects = SPLIT.getProperty(trial.dataset() + "." + role.word(), "");
      if (List.of(subjects.split("\\s+")).contains(trial.subject())) {
        return role;
      }
    }
    return TEST;
  }

  /** Whether the split names subjects of this trial's dataset. */
  public static boolean isFixed(Trial trial) {
    return SPLIT.containsKey(trial.dataset() + "." + TRAIN.word());
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static Properties split() {
    try (InputStream in = Role.class.getResourceAsStream("split.properties")) {
      Properties properties = new Properties();
      properties.load(in);
      return properties;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

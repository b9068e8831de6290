package org.fallgate.simulator.recording.labels;

import java.util.List;
import java.util.Locale;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.simulator.recording.dataset.Kind;
import org.jspecify.annotations.Nullable;

/**
 * One row of a labelled folder's {@code labels.csv}.
 *
 * @param file from the folder
 * @param activity empty if the row names none
 * @param impactS a fall's impact, in seconds from the first sample
 */
public record Label(
    String file,
    String subject,
    Kind kind,
    Placement placement,
    String activity,
    @Nullable Double impactS) {

  public static final String FILE_NAME = "labels.csv";
  static final List<String> COLUMNS =
      List.of("file", "subject", "kind", "placement", "activity", "impact_s");

  /** In the order of {@link #COLUMNS}. */
  List<String> cells() {
    String impact = impactS == null ? "" : String.format(Locale.ROOT, "%.3f", impactS);
    return List.of(file, subject, Json.word(kind), Json.word(placement), activity, impact);
  }
}

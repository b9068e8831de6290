package org.fallgate.gateway.detection;

import java.util.HashMap;
import java.util.Map;
import org.fallgate.rules.Preset;

/**
 * How falls are detected for one wearer.
 *
 * @param profile {@code default}, or the name of a folder in {@code rules/profiles}
 * @param parameters values that override the rule files and the preset, by parameter name
 */
public record WearerSetup(
    String profile, Preset preset, Placement placement, Map<String, Double> parameters) {

  public static final String DEFAULT_PROFILE = "default";

  public static final WearerSetup DEFAULT =
      new WearerSetup(DEFAULT_PROFILE, Preset.BALANCED, Placement.WAIST, Map.of());

  public WearerSetup {
    parameters = Map.copyOf(parameters);
  }

  /** With these parameters too, in place of any of the same name. */
  public WearerSetup with(Map<String, Double> more) {
    Map<String, Double> all = new HashMap<>(parameters);
    all.putAll(more);
    return new WearerSetup(profile, preset, placement, all);
  }

  public WearerSetup withPlacement(Placement other) {
    return new WearerSetup(profile, preset, other, parameters);
  }
}

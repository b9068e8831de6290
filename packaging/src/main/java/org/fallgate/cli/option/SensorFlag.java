package org.fallgate.cli.option;

import java.util.Optional;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.config.Config;
import org.jspecify.annotations.Nullable;

/** What {@code --sensor} means. */
public final class SensorFlag {
  private SensorFlag() {}

  /** With no {@code name}, the resident must have only one. */
  public static Config.Sensor among(Config.Resident resident, @Nullable String name) {
    if (name == null && resident.sensors().size() == 1) {
      return resident.sensors().get(0);
    }
    return Optional.ofNullable(name)
        .flatMap(resident::sensor)
        .orElseThrow(
            () ->
                new BadInputException(
                    "--sensor: name one of the sensors of %s: %s"
                        .formatted(resident.id(), resident.sensorNames())));
  }
}

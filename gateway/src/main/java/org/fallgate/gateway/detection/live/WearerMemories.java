package org.fallgate.gateway.detection.live;

import java.util.Optional;
import org.fallgate.gateway.detection.WearerMemory;

/**
 * Where what each device has learned of its wearer outlives the process. Any thread may call;
 * nothing blocks.
 */
public interface WearerMemories {
  Optional<WearerMemory> recall(String resident, String device);

  /** Called for a fall before its alert is raised, and otherwise when something has changed. */
  void keep(String resident, String device, WearerMemory memory);
}

package org.fallgate.gateway.detection;

import org.fallgate.rules.event.Gap;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Verdict;

/** Sees what a pipeline shows its rules, on the thread that drives it. */
public interface PipelineObserver {
  PipelineObserver NONE = new PipelineObserver() {};

  default void motion(Motion motion) {}

  default void gap(Gap gap) {}

  default void verdict(Verdict verdict) {}
}

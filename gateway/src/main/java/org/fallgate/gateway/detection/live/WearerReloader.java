package org.fallgate.gateway.detection.live;

import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Inspection;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.RuleRevision;
import org.fallgate.gateway.detection.WearerSetup;

/**
 * Changes one wearer's rules or parameters without a pause in detection. The reload thread prepares
 * a revision, the wearer's turn changes over to it, and any thread may ask what is in force.
 */
final class WearerReloader {
  private final Pipeline pipeline;
  private final Object changingOver = new Object();
  private volatile RuleRevision latest;

  WearerReloader(Pipeline pipeline) {
    this.pipeline = pipeline;
    latest = pipeline.revision();
  }

  /** Starts the new rules' runtime on the calling thread, which is slow. */
  synchronized void prepare(Detectors detectors, WearerSetup setup) {
    RuleRevision superseded = latest;
    RuleRevision next = pipeline.prepare(detectors, setup, superseded);
    boolean neverUsed;
    synchronized (changingOver) {
      latest = next;
      neverUsed = superseded.session() != pipeline.revision().session();
    }
    if (neverUsed && superseded.session() != next.session()) {
      superseded.session().close();
    }
  }

  /** Takes up a waiting revision unless a fall is under way; true if it did. Only in a turn. */
  boolean changeOver() {
    if (latest == pipeline.revision() || !pipeline.readyToRevise()) {
      return false;
    }
    synchronized (changingOver) {
      pipeline.revise(latest);
    }
    return true;
  }

  RuleRevision inForce() {
    return pipeline.revision();
  }

  /** The newest revision, which may still be waiting. */
  RuleRevision latest() {
    return latest;
  }

  Inspection inspect() {
    return pipeline.inspect(latest != pipeline.revision());
  }
}

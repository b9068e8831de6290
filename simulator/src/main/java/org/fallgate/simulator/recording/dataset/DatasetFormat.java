package org.fallgate.simulator.recording.dataset;

import java.nio.file.Path;
import java.util.List;

/**
 * One way of laying out recordings in files. To add one, implement this and list it in {@link
 * Datasets}. Implementations hold no state, so any thread may call.
 */
interface DatasetFormat {
  /** What messages call it. */
  String title();

  /** The trials in a file, judged by its name and folder; empty if those are not this format's. */
  List<Trial> named(Path file);

  /** Whether a file that starts with this text can be in this format. */
  boolean recognises(String head);

  /**
   * The unlabelled trials in a recognised file whose name says nothing. Empty for a format that
   * needs names to find the files that belong together.
   */
  default List<Trial> renamed(Path file) {
    return List.of();
  }
}

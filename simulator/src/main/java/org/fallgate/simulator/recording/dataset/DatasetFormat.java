package org.fallgate.simulator.recording.dataset;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One way of laying out recordings in files. To add one, extend this and list it in {@link
 * Datasets}. Any thread may call.
 */
abstract class DatasetFormat {
  /** What messages call it. */
  final String title;

  private final Pattern fileName;

  DatasetFormat(String title, String fileNamePattern) {
    this.title = title;
    fileName = Pattern.compile(fileNamePattern);
  }

  /** The trials in a file, judged by its name and folder; empty if those are not this format's. */
  final List<Trial> named(Path file) {
    Matcher name = fileName.matcher(String.valueOf(file.getFileName()));
    return name.matches() ? trials(file, name) : List.of();
  }

  abstract List<Trial> trials(Path file, Matcher name);

  /** Whether a file that starts with this text can be in this format. */
  abstract boolean recognises(String head);

  /**
   * The unlabelled trials in a recognised file whose name says nothing. Empty for a format that
   * needs names to find the files that belong together.
   */
  List<Trial> renamed(Path file) {
    return List.of();
  }
}

package org.fallgate.simulator.recording.dataset;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.signal.Sample;
import org.jspecify.annotations.Nullable;

/** SisFall (Sucerquia et al. 2017), with the labels of Musci et al. 2018 where they are present. */
final class SisFall extends DatasetFormat {
  private static final Pattern SUBJECT = Pattern.compile("S[AE]\\d\\d");
  private static final Pattern ROW = Pattern.compile("\\s*(-?\\d+ *, *){8}-?\\d+ *;\\s*(\\n|$)");
  private static final String LABELS_FOLDER = "SisFall_enhanced";
  private static final String STUMBLE = "D18";
  private static final int FALL_LABEL = 2;
  private static final double RATE_HZ = 200;
  private static final double G_PER_COUNT = 32.0 / 8192;
  private static final double DPS_PER_COUNT = 4000.0 / 65536;

  SisFall() {
    super("SisFall", "([DF]\\d\\d)_(S[AE]\\d\\d)_R\\d\\d\\.txt");
  }

  @Override
  boolean recognises(String head) {
    return ROW.matcher(head).lookingAt();
  }

  @Override
  List<Trial> trials(Path file, Matcher name) {
    if (folderName(file, 2).equals(LABELS_FOLDER)) {
      return List.of();
    }
    // Five files in SA15 carry another subject's name, so the folder wins.
    String folder = folderName(file, 1);
    String subject = SUBJECT.matcher(folder).matches() ? folder : name.group(2);
    String activity = name.group(1);
    Kind kind =
        activity.startsWith("F")
            ? Kind.FALL
            : activity.equals(STUMBLE) ? Kind.NEAR_FALL : Kind.DAILY;
    String age = subject.startsWith("SE") ? Trial.OLDER : Trial.YOUNG;
    return List.of(
        new Trial(
            new Trial.About("sisfall", subject, activity, kind, age),
            Placement.WAIST,
            file,
            sink -> read(file, sink),
            samples -> labelled(samples, labels(file, samples.size()), kind),
            false));
  }

  @Override
  List<Trial> renamed(Path file) {
    return List.of(
        new Trial(
            new Trial.About("sisfall", Trial.UNKNOWN, Trial.UNKNOWN, Kind.DAILY, Trial.UNKNOWN),
            Placement.WAIST,
            file,
            sink -> read(file, sink)));
  }

  private static void read(Path file, Consumer<Sample> sink) {
    try (NumberRows rows = new NumberRows(file, 6)) {
      for (int i = 0; rows.next(); i++) {
        sink.accept(
            Sample.of(
                i / RATE_HZ,
                rows.get(0) * G_PER_COUNT,
                rows.get(1) * G_PER_COUNT,
                rows.get(2) * G_PER_COUNT,
                rows.get(3) * DPS_PER_COUNT,
                rows.get(4) * DPS_PER_COUNT,
                rows.get(5) * DPS_PER_COUNT));
      }
    }
  }

  private static Recording labelled(List<Sample> samples, List<Integer> labels, Kind kind) {
    Double impactT = null;
    if (kind == Kind.FALL) {
      boolean marked = labels.contains(FALL_LABEL);
      impactT = Recording.peakT(samples, i -> !marked || labels.get(i) == FALL_LABEL);
    }
    return new Recording(samples, impactT, labels);
  }

  private static List<Integer> labels(Path file, int count) {
    Path root = ancestor(file, 3);
    if (root == null) {
      return List.of();
    }
    Path labelFile =
        root.resolve(LABELS_FOLDER).resolve(folderName(file, 1)).resolve(file.getFileName());
    if (!Files.isRegularFile(labelFile)) {
      return List.of();
    }
    List<Integer> labels = new ArrayList<>(count);
    try (NumberRows rows = new NumberRows(labelFile, 1)) {
      // Three published label files are one row longer or shorter than their recordings.
      while (labels.size() < count) {
        labels.add(rows.next() ? (int) rows.get(0) : 0);
      }
    }
    return labels;
  }

  private static String folderName(Path file, int levelsUp) {
    Path folder = ancestor(file, levelsUp);
    return folder == null || folder.getFileName() == null ? "" : folder.getFileName().toString();
  }

  private static @Nullable Path ancestor(Path file, int levelsUp) {
    Path path = file.toAbsolutePath().normalize();
    for (int i = 0; i < levelsUp && path != null; i++) {
      path = path.getParent();
    }
    return path;
  }
}

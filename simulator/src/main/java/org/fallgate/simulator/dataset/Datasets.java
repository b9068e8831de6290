package org.fallgate.simulator.dataset;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;

/** Finds the trials of public fall datasets, laid out as their authors publish them. */
public final class Datasets {
  private static final List<Function<Path, List<Trial>>> BY_NAME =
      List.of(
          SisFall::named,
          FallAllD::named,
          UmaFall::named,
          Hapt::named,
          KFall::named,
          MobiAct::named);

  /** Each layout shows itself within this much of a file. */
  private static final int HEAD_BYTES = 4096;

  private static final Pattern SISFALL_ROW =
      Pattern.compile("\\s*(-?\\d+ *, *){8}-?\\d+ *;\\s*(\\n|$)");
  private static final Pattern THREE_NUMBERS =
      Pattern.compile("\\s*([-\\d.eE+]+[ ,]+){2}[-\\d.eE+]+\\s*(\\n|$)");

  private Datasets() {}

  /**
   * Every trial under a folder at any level, in order of path.
   *
   * @throws BadInputException if there is none
   */
  public static List<Trial> find(Path dir) {
    List<Trial> trials;
    try (Stream<Path> paths = Files.walk(dir, FileVisitOption.FOLLOW_LINKS)) {
      trials = paths.sorted().flatMap(file -> named(file).stream()).toList();
    } catch (IOException e) {
      throw Unreadable.file(dir, e);
    } catch (UncheckedIOException e) {
      throw Unreadable.file(dir, Objects.requireNonNull(e.getCause()));
    }
    if (trials.isEmpty()) {
      throw new BadInputException(
          dir
              + ": holds no SisFall, FallAllD, UMAFall, HAPT, KFall or MobiAct recordings;"
              + " name the folder of an unpacked dataset, with its file names unchanged");
    }
    return trials;
  }

  /**
   * The trials in one file, judged by its content; empty if no dataset lays its files out that way.
   * A renamed SisFall or UMAFall file is still read, but counts as daily activity by an unknown
   * person. The other layouts need their names, to find the files that belong together.
   */
  public static List<Trial> inFile(Path file) {
    String head;
    try (InputStream in = Files.newInputStream(file)) {
      head = new String(in.readNBytes(HEAD_BYTES), StandardCharsets.UTF_8).replace("\uFEFF", "");
    } catch (IOException e) {
      throw Unreadable.file(file, e);
    }
    if (SISFALL_ROW.matcher(head).lookingAt()) {
      List<Trial> named = SisFall.named(file);
      return named.isEmpty() ? List.of(SisFall.renamed(file)) : named;
    }
    if (head.startsWith("%") && head.contains("TimeStamp; Sample No; X-Axis")) {
      List<Trial> named = UmaFall.named(file);
      return named.isEmpty()
          ? UmaFall.trials(file, Trial.UNKNOWN, Trial.UNKNOWN, Kind.DAILY)
          : named;
    }
    boolean needsItsName =
        head.startsWith(KFall.HEADER)
            || head.contains(MobiAct.MARKER)
            || THREE_NUMBERS.matcher(head).lookingAt();
    return needsItsName ? named(file) : List.of();
  }

  private static List<Trial> named(Path file) {
    if (file.getFileName() == null) {
      return List.of();
    }
    return BY_NAME.stream().flatMap(format -> format.apply(file).stream()).toList();
  }
}

package org.fallgate.simulator.dataset;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;

/** Finds the trials of public fall datasets, laid out as their authors publish them. */
public final class Datasets {
  private static final List<Function<Path, List<Trial>>> BY_NAME =
      List.of(SisFall::named, FallAllD::named, UmaFall::named, Hapt::named);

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
      throw Unreadable.file(dir, e.getCause());
    }
    if (trials.isEmpty()) {
      throw new BadInputException(
          dir
              + ": holds no SisFall, FallAllD, UMAFall, HAPT, KFall or MobiAct recordings;"
              + " name the folder of an unpacked dataset, with its file names unchanged");
    }
    return trials;
  }

  private static List<Trial> named(Path file) {
    if (file.getFileName() == null) {
      return List.of();
    }
    return BY_NAME.stream().flatMap(format -> format.apply(file).stream()).toList();
  }
}

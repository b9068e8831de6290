package org.fallgate.simulator.recording.dataset;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.fallgate.gateway.BadInputException;
import org.fallgate.rules.text.TextEncoding;
import org.fallgate.simulator.recording.text.Unreadable;

/** Finds the trials of public fall datasets, laid out as their authors publish them. */
public final class Datasets {
  private static final List<DatasetFormat> FORMATS =
      List.of(new SisFall(), new FallAllD(), new UmaFall(), new Hapt(), new KFall(), new MobiAct());

  /** Each layout shows itself within this much of a file. */
  private static final int HEAD_BYTES = 4096;

  private Datasets() {}

  /**
   * Every trial under a folder at any level, in order of path.
   *
   * @throws BadInputException if there is none
   */
  public static List<Trial> find(Path dir) {
    return required(dir, filesUnder(dir));
  }

  /** Every path under a folder at any level, in order. */
  public static List<Path> filesUnder(Path dir) {
    try (Stream<Path> paths = Files.walk(dir, FileVisitOption.FOLLOW_LINKS)) {
      return paths.sorted().toList();
    } catch (IOException e) {
      throw Unreadable.file(dir, e);
    } catch (UncheckedIOException e) {
      throw Unreadable.file(dir, Objects.requireNonNull(e.getCause()));
    }
  }

  /** The trials in these files, judged by their names. */
  public static List<Trial> among(List<Path> files) {
    return files.stream()
        .flatMap(file -> FORMATS.stream().flatMap(format -> format.named(file).stream()))
        .toList();
  }

  /** The same for the files of a folder that must hold a trial. */
  public static List<Trial> required(Path dir, List<Path> files) {
    List<Trial> trials = among(files);
    if (trials.isEmpty()) {
      throw new BadInputException(
          dir
              + ": holds no "
              + titles()
              + " recordings; name the folder of an unpacked dataset, with its file names"
              + " unchanged, or one with a labels.csv");
    }
    return trials;
  }

  /**
   * The trials in one file, judged by its content; empty if no dataset lays its files out that way.
   * A renamed file counts as daily activity by an unknown person, if its format can do without
   * names.
   */
  public static List<Trial> inFile(Path file) {
    String head;
    try (InputStream in = Files.newInputStream(file)) {
      head =
          new String(TextEncoding.withoutMark(in).readNBytes(HEAD_BYTES), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw Unreadable.file(file, e);
    }
    for (DatasetFormat format : FORMATS) {
      if (format.recognises(head)) {
        List<Trial> named = format.named(file);
        List<Trial> trials = named.isEmpty() ? format.renamed(file) : named;
        if (!trials.isEmpty()) {
          return trials;
        }
      }
    }
    return List.of();
  }

  private static String titles() {
    List<String> titles = FORMATS.stream().map(format -> format.title).toList();
    int last = titles.size() - 1;
    return String.join(", ", titles.subList(0, last)) + " or " + titles.get(last);
  }
}

package org.fallgate.simulator.recording;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.column.MeasuredQuantity;
import org.fallgate.simulator.recording.csv.CsvSamples;
import org.fallgate.simulator.recording.edgeimpulse.EdgeImpulseSamples;
import org.fallgate.simulator.recording.movesense.MovesenseBatches;
import org.fallgate.simulator.recording.movesense.MovesenseLog;
import org.fallgate.simulator.recording.option.ReadContext;
import org.fallgate.simulator.recording.table.SensorTable;
import org.fallgate.simulator.recording.text.TextFile;

/**
 * The files of one recording: a zip, a folder, or one file with those beside it that hold its other
 * sensors. Nothing is unpacked to disk. Owned by one thread.
 */
final class RecordingBundle implements Closeable {
  private static final int MOST_ENTRIES = 1000;
  private static final int MOST_TABLES = 8;
  private static final byte[] ZIP_MAGIC = {'P', 'K', 3, 4};
  private static final String METADATA = "Metadata.csv";
  private static final Pattern TEXT = Pattern.compile("(?i)[^.].*\\.(csv|tsv|txt|json)(\\.gz)?");
  private static final Pattern JSON = Pattern.compile("(?i).*\\.json(\\.gz)?");
  private static final Pattern OTHER_DEVICE = Pattern.compile("(?i)uncalibrated|watch|headphone");

  /**
   * The file of an x-IMU3 that has both sensors. Others beside it are named like accelerometers.
   */
  private static final Pattern INERTIAL = Pattern.compile("(?i)inertial\\.csv(\\.gz)?");

  private static final Pattern WRIST = Pattern.compile("(?i)wristmotion\\.csv(\\.gz)?");

  private interface Opener {
    InputStream open() throws IOException;
  }

  /**
   * @param pipe whether it can be read only once
   */
  private record Part(
      String name, String fileName, boolean inArchive, boolean pipe, Opener opener) {}

  private final Deque<Closeable> opened = new ArrayDeque<>();
  private final Path path;
  private final ReadContext context;
  private List<Part> parts = List.of();

  RecordingBundle(Path path, ReadContext context) {
    this.path = path;
    this.context = context;
  }

  /** Opens the tables; they stay open until this is closed. */
  List<SensorTable> tables() throws IOException {
    if (Files.isDirectory(path)) {
      parts = filesIn(path);
    } else if (isZip()) {
      parts = entries();
    } else {
      return loose();
    }
    List<Part> text = textAmong(parts);
    List<Part> sensors = sensorsAmong(text);
    if (sensors.isEmpty() && text.size() != 1 || sensors.size() > MOST_TABLES) {
      throw new BadInputException(
          "%s: holds %d CSV or text files that are not the sensors of one recording; name the files"
              .formatted(path, text.size()));
    }
    return sensors.isEmpty() ? alone(text.get(0)) : open(sensors);
  }

  /** Beside CSV files, JSON holds an app's settings or the same samples again. */
  private static List<Part> textAmong(List<Part> all) {
    List<Part> text = all.stream().filter(p -> TEXT.matcher(p.fileName()).matches()).toList();
    List<Part> csv = text.stream().filter(p -> !JSON.matcher(p.fileName()).matches()).toList();
    return csv.isEmpty() ? text : csv;
  }

  /** The files of the best device that there is. */
  private static List<Part> sensorsAmong(List<Part> text) {
    Predicate<String> sensor = name -> MeasuredQuantity.ofFile(name) != null;
    return Stream.of(
            INERTIAL.asMatchPredicate(),
            sensor.and(OTHER_DEVICE.asPredicate().negate()),
            WRIST.asMatchPredicate(),
            sensor)
        .map(wanted -> text.stream().filter(p -> wanted.test(p.fileName())).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  /**
   * Whether a folder's files are one for each sensor of a recording, and not several recordings.
   */
  static boolean isOneRecording(Path folder) throws IOException {
    List<String> names =
        sensorsAmong(textAmong(filesIn(folder))).stream().map(Part::fileName).toList();
    return !names.isEmpty()
        && names.stream()
            .allMatch(
                it ->
                    it.matches("(?i)[a-z ]+\\.\\w+(\\.gz)?")
                        || (names.size() > 1
                            && SiblingFiles.of(it, names).size() == names.size() - 1));
  }

  /** Sensor Logger on iOS negates acceleration, unless it was told to standardise its frames. */
  boolean negatesAcceleration() throws IOException {
    for (Part part : parts) {
      if (part.fileName().equalsIgnoreCase(METADATA)) {
        try (CsvReader<CsvRecord> csv =
            CsvReader.builder()
                .allowMissingFields(true)
                .allowExtraFields(true)
                .ofCsvRecord(text(part).head())) {
          List<List<String>> rows = csv.stream().limit(2).map(CsvRecord::getFields).toList();
          return value(rows, "platform").equals("ios")
              && !value(rows, "standardisation").equals("true");
        } catch (CsvParseException e) {
          throw new BadInputException(part.name() + ": is not CSV; export the recording again");
        }
      }
    }
    return false;
  }

  private static String value(List<List<String>> rows, String heading) {
    int column = rows.size() < 2 ? -1 : rows.get(0).indexOf(heading);
    boolean present = column >= 0 && column < rows.get(1).size();
    return present ? rows.get(1).get(column).strip().toLowerCase(Locale.ROOT) : "";
  }

  private List<SensorTable> loose() throws IOException {
    Part named = part(path);
    List<SensorTable> tables = new ArrayList<>(alone(named));
    boolean whole = tables.size() > 1 || tables.get(0).header().holdsSeveralSensors();
    Path folder = path.toAbsolutePath().getParent();
    if (whole || MeasuredQuantity.ofFile(named.fileName()) == null || folder == null) {
      return tables;
    }
    parts = filesIn(folder);
    List<String> siblings =
        SiblingFiles.of(named.fileName(), parts.stream().map(Part::fileName).toList());
    tables.addAll(open(parts.stream().filter(p -> siblings.contains(p.fileName())).toList()));
    return tables;
  }

  /** Opens files that each hold the sensor that they are named after. */
  private List<SensorTable> open(List<Part> chosen) throws IOException {
    List<String> columns =
        context.options().columns().stream()
            .map(name -> name.replaceFirst("(?i)^[ag]([xyz])$", "$1"))
            .toList();
    boolean oneSensor = columns.stream().filter("x"::equalsIgnoreCase).count() == 1;
    List<SensorTable> tables = new ArrayList<>();
    for (Part part : chosen) {
      TextFile text = text(part);
      // Sensor Logger leaves an empty file for a sensor that the phone lacks.
      if (MovesenseBatches.isJson(text) || text.head().strip().lines().limit(2).count() == 2) {
        tables.addAll(tablesIn(part, text, oneSensor ? columns : context.options().columns()));
      }
    }
    return tables;
  }

  private List<SensorTable> alone(Part part) throws IOException {
    return tablesIn(part, text(part), context.options().columns());
  }

  private List<SensorTable> tablesIn(Part part, TextFile text, List<String> columns)
      throws IOException {
    if (!MovesenseBatches.isJson(text)) {
      return List.of(CsvSamples.table(text, part.fileName(), columns, context));
    }
    // A log may list one sensor after the other, so each has a pass of its own over the file.
    if (part.pipe()) {
      throw new BadInputException(part.name() + ": JSON cannot be read from a pipe; name its file");
    }
    if (EdgeImpulseSamples.recognises(text)) {
      return List.of(EdgeImpulseSamples.table(text, text(part), context));
    }
    List<SensorTable> tables =
        Stream.of(
                MovesenseLog.table(text, MeasuredQuantity.TOTAL, context),
                MovesenseLog.table(text(part), MeasuredQuantity.GYROSCOPE, context))
            .filter(Objects::nonNull)
            .toList();
    if (tables.isEmpty()) {
      throw new BadInputException(
          part.name()
              + ": this JSON has no ArrayAcc as a Movesense log has, nor Edge Impulse's payload; export it as CSV");
    }
    return tables;
  }

  private TextFile text(Part part) throws IOException {
    InputStream in = part.opener().open();
    opened.push(in);
    TextFile text = new TextFile(part.name(), in, part.inArchive());
    opened.push(text);
    return text;
  }

  private boolean isZip() throws IOException {
    if (!Files.isRegularFile(path)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(path)) {
      return Arrays.equals(in.readNBytes(ZIP_MAGIC.length), ZIP_MAGIC);
    }
  }

  private List<Part> entries() throws IOException {
    // Latin-1 decodes any name; entries marked as UTF-8 are still read as such.
    ZipFile zip = new ZipFile(path.toFile(), StandardCharsets.ISO_8859_1);
    opened.push(zip);
    if (zip.size() > MOST_ENTRIES) {
      throw new BadInputException(
          path + ": has more than " + MOST_ENTRIES + " entries; unpack it and name the files");
    }
    if (zip.getEntry("xl/workbook.xml") != null || zip.getEntry("content.xml") != null) {
      throw new BadInputException(path + ": is a spreadsheet; save or export it as CSV");
    }
    if (zip.getEntry("info.txt") != null
        && (zip.getEntry("log.bin") != null || zip.getEntry("activity.bin") != null)) {
      throw new BadInputException(
          path + ": this is not text but ActiGraph's binary format; export the raw data as CSV");
    }
    List<Part> entries = new ArrayList<>();
    for (ZipEntry entry : zip.stream().toList()) {
      String name = path + "!" + entry.getName().replaceAll("\\p{C}", "?");
      if (entry.getSize() > TextFile.LARGEST_UNPACKED_BYTES) {
        throw TextFile.tooLarge(name);
      }
      String fileName = entry.getName().substring(entry.getName().lastIndexOf('/') + 1);
      entries.add(new Part(name, fileName, true, false, () -> zip.getInputStream(entry)));
    }
    return entries;
  }

  private static List<Part> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(Files::isRegularFile).sorted().map(RecordingBundle::part).toList();
    }
  }

  private static Part part(Path file) {
    return new Part(
        file.toString(),
        String.valueOf(file.getFileName()),
        false,
        !Files.isRegularFile(file),
        () -> Files.newInputStream(file));
  }

  @Override
  public void close() throws IOException {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }
}

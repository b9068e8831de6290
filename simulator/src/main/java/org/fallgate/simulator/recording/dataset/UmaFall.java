package org.fallgate.simulator.recording.dataset;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.signal.Sample;

/** UMAFall (Casilari et al. 2017): a phone in the pocket and a tag at the waist, in one file. */
final class UmaFall extends DatasetFormat {
  private static final Pattern AGE = Pattern.compile("% *Age: *(\\d{1,3})");
  private static final Pattern WAIST = Pattern.compile("%[^;]*; *(\\d); *WAIST.*");
  private static final int OLDER_FROM_YEARS = 60;
  private static final int PHONE = 0;
  private static final int NONE = -1;
  private static final int ACCELEROMETER = 0;
  private static final int GYROSCOPE = 1;

  /** What a file says of itself; {@code waistSensor} is NONE unless that tag has rows. */
  private record Contents(String ageGroup, int waistSensor) {}

  private record Row(double ms, double x, double y, double z) {}

  UmaFall() {
    super("UMAFall", "UMAFall_(Subject_\\d+)_(Fall|ADL)_(.+?)_\\d+_\\d{4}-.*\\.csv");
  }

  @Override
  boolean recognises(String head) {
    return head.startsWith("%") && head.contains("TimeStamp; Sample No; X-Axis");
  }

  @Override
  List<Trial> trials(Path file, Matcher name) {
    Kind kind = name.group(2).equals("Fall") ? Kind.FALL : Kind.DAILY;
    return trials(file, name.group(1), name.group(3), kind);
  }

  @Override
  List<Trial> renamed(Path file) {
    return trials(file, Trial.UNKNOWN, Trial.UNKNOWN, Kind.DAILY);
  }

  private static List<Trial> trials(Path file, String subject, String activity, Kind kind) {
    Contents contents = contents(file);
    Trial.About about = new Trial.About("umafall", subject, activity, kind, contents.ageGroup());
    Trial pocket = new Trial(about, Placement.POCKET, file, sink -> read(file, PHONE, sink));
    int waist = contents.waistSensor();
    return waist == NONE
        ? List.of(pocket)
        : List.of(pocket, new Trial(about, Placement.WAIST, file, sink -> read(file, waist, sink)));
  }

  private static Contents contents(Path file) {
    String ageGroup = Trial.UNKNOWN;
    int waist = NONE;
    String waistEnding = null;
    try (NumberRows rows = new NumberRows(file, 0)) {
      while (rows.nextLine()) {
        String line = rows.text();
        if (line.startsWith("%")) {
          Matcher age = AGE.matcher(line);
          Matcher tag = WAIST.matcher(line);
          if (age.matches()) {
            boolean older = Integer.parseInt(age.group(1)) >= OLDER_FROM_YEARS;
            ageGroup = older ? Trial.OLDER : Trial.YOUNG;
          } else if (tag.matches()) {
            waist = Integer.parseInt(tag.group(1));
            waistEnding = ";" + ACCELEROMETER + ";" + waist;
          }
        } else if (waistEnding != null && line.endsWith(waistEnding)) {
          return new Contents(ageGroup, waist);
        }
      }
    } catch (BadInputException e) {
      // Loading the trial reports this, without hiding the other files of the folder.
      return new Contents(ageGroup, NONE);
    }
    return new Contents(ageGroup, NONE);
  }

  private static void read(Path file, int sensor, Consumer<Sample> sink) {
    List<Row> accelerations = new ArrayList<>();
    List<Row> rates = new ArrayList<>();
    try (NumberRows rows = new NumberRows(file, 7)) {
      while (rows.next()) {
        if (rows.get(6) == sensor && (rows.get(5) == ACCELEROMETER || rows.get(5) == GYROSCOPE)) {
          Row row = new Row(rows.get(0), rows.get(2), rows.get(3), rows.get(4));
          (rows.get(5) == ACCELEROMETER ? accelerations : rates).add(row);
        }
      }
    }
    double[] ms = ArrivalTimes.spread(accelerations.stream().mapToDouble(Row::ms).toArray());
    for (int i = 0; i < ms.length; i++) {
      double t = (ms[i] - ms[0]) / 1000;
      Row a = accelerations.get(i);
      if (rates.isEmpty()) {
        sink.accept(Sample.of(t, a.x(), a.y(), a.z()));
      } else if (i < rates.size()) {
        // The tag sends both sensors in one packet, so their rows pair up in order.
        Row g = rates.get(i);
        // Its gyroscope is mounted half a turn about y from its accelerometer.
        sink.accept(Sample.of(t, a.x(), a.y(), a.z(), -g.x(), g.y(), -g.z()));
      }
    }
  }
}

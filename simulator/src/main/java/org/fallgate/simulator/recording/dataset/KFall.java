package org.fallgate.simulator.recording.dataset;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.text.Unreadable;

/** KFall (Yu et al. 2021), whose label workbooks give the frame of each impact. */
final class KFall extends DatasetFormat {
  static final String HEADER = "TimeStamp(s),FrameCounter,AccX,AccY,AccZ,GyrX,GyrY,GyrZ";
  private static final Pattern TASK_ID = Pattern.compile("\\((\\d{1,3})\\)");
  private static final int FIRST_FALL = 20;
  private static final int LAST_FALL = 34;
  private static final int STUMBLE = 10;

  KFall() {
    super("KFall", "SA?(\\d\\d)T(\\d\\d)R(\\d\\d)\\.csv");
  }

  @Override
  boolean recognises(String head) {
    return head.startsWith(HEADER);
  }

  @Override
  List<Trial> trials(Path file, Matcher name) {
    String subject = "SA" + name.group(1);
    int task = Integer.parseInt(name.group(2));
    int trial = Integer.parseInt(name.group(3));
    Kind kind =
        task >= FIRST_FALL && task <= LAST_FALL
            ? Kind.FALL
            : task == STUMBLE ? Kind.NEAR_FALL : Kind.DAILY;
    Path workbook =
        file.toAbsolutePath()
            .resolveSibling("../../label_data/" + subject + "_label.xlsx")
            .normalize();
    return List.of(
        new Trial(
            new Trial.About("kfall", subject, "T" + name.group(2), kind, Trial.YOUNG),
            Placement.WAIST,
            file,
            sink -> read(file, sink),
            samples -> {
              OptionalInt frame =
                  kind == Kind.FALL && Files.exists(workbook)
                      ? impactFrame(workbook, task, trial)
                      : OptionalInt.empty();
              return frame.isEmpty()
                  ? Recording.of(samples, kind)
                  : new Recording(samples, timeOf(file, frame.getAsInt(), samples), List.of());
            },
            false));
  }

  private static void read(Path file, Consumer<Sample> sink) {
    try (NumberRows r = new NumberRows(file, 8)) {
      r.skipPast(HEADER);
      double start = Double.NaN;
      while (r.next()) {
        start = Double.isFinite(start) ? start : r.get(0);
        sink.accept(
            Sample.of(
                r.get(0) - start, r.get(2), r.get(3), r.get(4), r.get(5), r.get(6), r.get(7)));
      }
    }
  }

  private static double timeOf(Path file, int frame, List<Sample> samples) {
    try (NumberRows rows = new NumberRows(file, 2)) {
      rows.skipPast(HEADER);
      for (int i = 0; i < samples.size() && rows.next(); i++) {
        if (rows.get(1) >= frame) {
          return samples.get(i).t();
        }
      }
      throw rows.bad("the file ends before frame " + frame + ", its labelled impact");
    }
  }

  private static OptionalInt impactFrame(Path file, int task, int trial) {
    try (ReadableWorkbook workbook = new ReadableWorkbook(file.toFile())) {
      List<Row> rows = workbook.getFirstSheet().read();
      int taskColumn = column(file, rows, "Task Code");
      int trialColumn = column(file, rows, "Trial ID");
      int frameColumn = column(file, rows, "Fall_impact_frame");
      int current = 0;
      for (Row row : rows.subList(1, rows.size())) {
        // Only a task's first row names it.
        Matcher id = TASK_ID.matcher(row.getCellText(taskColumn));
        current = id.find() ? Integer.parseInt(id.group(1)) : current;
        if (current == task && number(file, row, trialColumn).equals(OptionalInt.of(trial))) {
          return number(file, row, frameColumn);
        }
      }
      return OptionalInt.empty();
    } catch (IOException e) {
      throw Unreadable.file(file, e);
    } catch (ExcelReaderException e) {
      throw Unreadable.file(file, new IOException("not an .xlsx workbook", e));
    }
  }

  private static int column(Path file, List<Row> rows, String heading) {
    for (int i = 0; !rows.isEmpty() && i < rows.get(0).getCellCount(); i++) {
      if (rows.get(0).getCellText(i).strip().startsWith(heading)) {
        return i;
      }
    }
    throw new BadInputException(
        file + ":1: no column '" + heading + "'; restore the file from the published dataset");
  }

  private static OptionalInt number(Path file, Row row, int column) {
    String text = row.getCellText(column).strip();
    try {
      return text.isEmpty() ? OptionalInt.empty() : OptionalInt.of((int) Double.parseDouble(text));
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "%s:%d: %s is not a number; correct that cell"
              .formatted(file, row.getRowNum(), Unreadable.quoted(text)));
    }
  }
}

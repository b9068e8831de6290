package org.fallgate.simulator.recording.csv;

import java.util.ArrayList;
import java.util.List;
import org.fallgate.simulator.recording.clock.ClockTimes;
import org.fallgate.simulator.recording.clock.TimeSteps;
import org.fallgate.simulator.recording.column.ColumnNames;
import org.fallgate.simulator.recording.column.HeaderCell;
import org.fallgate.simulator.recording.column.Unit;
import org.fallgate.simulator.recording.option.ReadContext;
import org.fallgate.simulator.recording.option.ReadOption;
import org.fallgate.simulator.recording.table.Exporter;
import org.fallgate.simulator.recording.table.Header;
import org.fallgate.simulator.recording.text.NumberParser;
import org.fallgate.simulator.recording.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** The column that times a CSV's rows, chosen by its name and its values. Owned by one thread. */
final class TimeColumn {
  /** So many rows cannot all have been taken at one moment. */
  private static final int ENOUGH_ROWS = 20;

  /** A clock that stands for longer than this, as one in minutes does, cannot place a sample. */
  private static final double COARSEST_S = 30;

  private static final double COUNTER_TURN = 0x1p32;
  private static final double MT_TICK_US = 100;

  private final Header header;
  private final HeaderCell heading;
  private final boolean clock;
  private final ClockTimes clockTimes;
  private final TimeSteps steps;
  private final int rows;
  private final boolean empty;
  private double previous = Double.NaN;
  private double carried;

  private TimeColumn(Header header, HeaderCell heading, List<List<String>> preview) {
    this.header = header;
    this.heading = heading;
    List<String> cells = preview.stream().map(heading::in).toList();
    this.rows = cells.size();
    this.empty = cells.stream().allMatch(NumberParser::missing);
    this.clock = cells.stream().anyMatch(ClockTimes::isClock);
    this.clockTimes = ClockTimes.fitting(clock ? cells : List.of());
    this.steps =
        clock
            ? clockTimes.restarted().steps(cells)
            : TimeSteps.of(cells.stream().mapToDouble(NumberParser::orNaN).toArray());
  }

  /**
   * @param rateKnown whether the rows can be timed without a column
   * @return null if they are to be timed by their rate
   */
  static @Nullable TimeColumn choose(
      Header header, List<List<String>> preview, boolean rateKnown, ReadContext context) {
    List<TimeColumn> passedOver = new ArrayList<>();
    for (HeaderCell heading : header.times()) {
      // "Phone time" may be the clock, and "Exposure time" is not.
      boolean loosely = !heading.device().isEmpty() && !heading.device().equals(header.device());
      if (!loosely || context.options().rateHz() == null) {
        TimeColumn column = new TimeColumn(header, heading, preview);
        boolean onTrial = loosely || ColumnNames.isSensorClock(heading.name());
        if (!column.isStuck() && (!onTrial || column.steps.forward() >= 0.9 * (column.rows - 1))) {
          return column;
        }
        passedOver.add(column);
      }
    }
    for (TimeColumn column : passedOver) {
      if (!column.isStuck() && column.steps.forward() > 4 * column.steps.back()) {
        return column;
      }
    }
    String advice = context.advice(ReadOption.RATE, "HZ");
    if (passedOver.isEmpty() && !rateKnown) {
      throw header.bad("the header has no time column; add 't', or " + advice);
    }
    if (!rateKnown) {
      throw header.bad(
          passedOver.get(0).fault() + "; export times to the millisecond, or " + advice);
    }
    passedOver.stream()
        .filter(column -> !column.empty)
        .findFirst()
        .ifPresent(column -> header.warn(column.fault() + ", so they are timed by their rate"));
    return null;
  }

  HeaderCell heading() {
    return heading;
  }

  /** Null if neither the values, the header nor the program that wrote it settles that. */
  @Nullable Unit unit() {
    if (clock) {
      return Unit.SECONDS;
    }
    Unit stated = header.timeUnit(heading);
    boolean shimmer = header.exporter() == Exporter.SHIMMER && !heading.uncalibrated();
    return stated == null && shimmer ? Unit.MILLISECONDS : stated;
  }

  /**
   * @throws NumberFormatException with the end of a sentence about the cell
   */
  double parse(String cell, NumberParser numbers) {
    if (ClockTimes.isClock(cell)) {
      return clockTimes.seconds(cell);
    }
    double value = numbers.parse(cell);
    if (!heading.name().equals(ColumnNames.SAMPLE_TIME_FINE) || Double.isNaN(value)) {
      return value;
    }
    // In microseconds the counter starts again every 72 minutes.
    carried += previous - value > COUNTER_TURN / 2 ? COUNTER_TURN : 0;
    previous = value;
    return (carried + value) * (header.exporter() == Exporter.XSENS_MT ? MT_TICK_US : 1);
  }

  private boolean isStuck() {
    int ticks = steps.forward() + steps.back();
    boolean seldom = steps.count() >= ENOUGH_ROWS && ticks <= steps.count() / ENOUGH_ROWS;
    return empty && rows > 0 || seldom && (ticks == 0 || clock && steps.median() > COARSEST_S);
  }

  private String fault() {
    return "column " + Unreadable.quoted(heading.text()) + " does not give the rows' times";
  }
}

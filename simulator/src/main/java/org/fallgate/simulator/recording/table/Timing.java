package org.fallgate.simulator.recording.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.clock.BurstSpreader;
import org.fallgate.simulator.recording.clock.Bursts;
import org.fallgate.simulator.recording.clock.RowSource;
import org.fallgate.simulator.recording.clock.TimeSteps;
import org.fallgate.simulator.recording.column.Unit;
import org.fallgate.simulator.recording.option.ReadContext;
import org.fallgate.simulator.recording.option.ReadOption;
import org.jspecify.annotations.Nullable;

/** What a table's first rows show of its clock: the unit, the rate, and whether it is uneven. */
final class Timing {
  /** A hub reports a slower sensor as faulty. */
  private static final double SLOW_HZ = 15;

  /** Below this, detection takes every step for a gap. */
  private static final double LEAST_HZ = 4;

  /** No wearable is as fast, so the unit must be wrong. */
  private static final double MOST_HZ = 10_000;

  private static final int FEWEST_STEPS = 5;

  private final String name;
  private final Header header;
  private final ReadContext context;
  private final Unit unit;
  private final @Nullable Bursts bursts;
  private final double rateHz;

  /**
   * @param stated the unit of the rows' times; null if the file leaves it open
   */
  Timing(
      String name, Header header, List<double[]> rows, @Nullable Unit stated, ReadContext context) {
    this.name = name;
    this.header = header;
    this.context = context;
    // The accelerometer's rows count, or in a file without one, those of the sensor that it has.
    int at = header.sensors().keySet().stream().mapToInt(SensorTable::offset).min().orElse(1);
    List<double[]> filled = rows.stream().filter(r -> Double.isFinite(r[0] + r[at])).toList();
    TimeSteps steps = TimeSteps.of(filled.stream().mapToDouble(row -> row[0]).toArray());
    if (steps.back() >= FEWEST_STEPS && steps.back() > 4 * steps.forward()) {
      throw header.bad("the times run backwards; sort the rows with the oldest first");
    }
    Unit given = stated == null ? context.options().timeUnit() : stated;
    if (context.options().timeUnit() != null && context.options().timeUnit() != given) {
      context.unused(name, ReadOption.TIME_UNIT, "the file settles the unit of its times");
    }
    this.unit = given == null ? secondsIfPlausible(steps) : given;
    // Physics Toolbox writes a row whenever any sensor reports, and the times are the sensors'.
    boolean events =
        header.exporter() == Exporter.PHYSICS_TOOLBOX && unit.convert(steps.median()) < 0.5;
    this.bursts = events ? null : Bursts.in(rows, at, unit);
    if (bursts != null && Bursts.alternate(filled, at)) {
      throw header.bad(
          "the rows alternate between several sensors; name the column that tells them apart"
              + " 'device', or keep each sensor in a file of its own");
    }
    double periodS =
        unit.convert(
            bursts == null ? steps.medianAbove(Bursts.TIGHT_S / unit.convert(1)) : bursts.period());
    this.rateHz = steps.forward() < FEWEST_STEPS && bursts == null ? Double.NaN : 1 / periodS;
    if (bursts == null && steps.count() > 20 * (steps.forward() + steps.back() + 1)) {
      requireFineClock(steps);
    }
    if (unit.convert(steps.longestUsual()) < 1 / MOST_HZ && steps.forward() >= FEWEST_STEPS) {
      throw header.bad(
          "in %s, the times give %s samples a second, which no wearable takes; %s, or name the"
                  .formatted(unit, rounded(rateHz), context.advice(ReadOption.TIME_UNIT, "UNIT"))
              + " right unit in the header: one of "
              + Unit.Quantity.TIME.choices());
    }
  }

  Unit unit() {
    return unit;
  }

  /** The same rows, at even times if they were stamped in bursts. */
  RowSource evened(RowSource rows) {
    return bursts == null ? rows : new BurstSpreader(rows, bursts);
  }

  /** Refuses an accelerometer that is too slow to show a fall, and warns of one that may be. */
  void requireRate() {
    String slow = rounded(rateHz) + " Hz is too slow ";
    if (rateHz < LEAST_HZ) {
      throw new BadInputException(
          name
              + ": "
              + slow
              + "to detect a fall; record at 20 Hz or more, or check the time's unit");
    }
    if (rateHz < SLOW_HZ) {
      context.warn(name, slow + "to detect every fall; record at 20 Hz or more");
    }
  }

  private Unit secondsIfPlausible(TimeSteps steps) {
    double step = steps.forward() < 3 ? 0 : steps.median();
    // Five rows or more to each tick would be 5 kHz in milliseconds.
    boolean wholeSeconds = step == 1 && steps.count() >= 5 * steps.forward();
    if (step >= 1 && !wholeSeconds) {
      String likely = step < 1e3 ? "ms" : step < 1e6 ? "us" : "ns";
      throw header.bad(
          String.format(
              Locale.ROOT,
              "rows are %.0f apart in time, too far for seconds (%s Hz is too slow to detect a"
                  + " fall); %s, or name the unit in the header, as in 'Time (ms)'",
              step,
              rounded(1 / step),
              context.advice(ReadOption.TIME_UNIT, likely)));
    }
    return Unit.SECONDS;
  }

  /** With too few ticks to measure a rate by, detection would drop nearly every row. */
  private void requireFineClock(TimeSteps steps) {
    if (unit.convert(steps.median()) > 1 / SLOW_HZ) {
      throw header.bad(
          "most rows repeat the time of the row before; export times to the millisecond, or remove"
              + " that column and "
              + context.advice(ReadOption.RATE, "HZ"));
    }
  }

  private static String rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString()
        : "?";
  }
}

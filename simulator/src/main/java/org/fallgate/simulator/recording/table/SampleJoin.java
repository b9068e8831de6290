package org.fallgate.simulator.recording.table;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.recording.column.MeasuredQuantity;
import org.fallgate.simulator.recording.dataset.SensorTrack;
import org.fallgate.simulator.recording.dataset.SensorTrack.Reading;
import org.fallgate.simulator.recording.option.ReadContext;
import org.jspecify.annotations.Nullable;

/** Joins a recording's sensors into samples, one for each row of its accelerometer. */
public final class SampleJoin {
  private static final Reading ZERO = new Reading(0, 0, 0, 0);
  private static final Reading MISSING = new Reading(0, Double.NaN, Double.NaN, Double.NaN);

  private final String name;
  private final List<SensorTable> tables;
  private final ReadContext context;

  public SampleJoin(String name, List<SensorTable> tables, ReadContext context) {
    this.context = context;
    this.name = name;
    this.tables = tables;
  }

  public void stream(double accelerationSign, Consumer<Sample> sink) {
    MeasuredQuantity role =
        with(MeasuredQuantity.TOTAL) == null ? MeasuredQuantity.LINEAR : MeasuredQuantity.TOTAL;
    SensorTable main = with(role);
    if (main == null) {
      throw new BadInputException(
          name + ": holds no accelerations; name the accelerometer's file or the whole export");
    }
    if (role == MeasuredQuantity.LINEAR && with(MeasuredQuantity.GRAVITY) == null) {
      throw main.header()
          .bad(
              "gravity was taken out of these accelerations and no option can put it back; record"
                  + " them with gravity ('Acceleration with g' in phyphox, Acc and not FreeAcc from"
                  + " Xsens), or the Gravity sensor too");
    }
    main.timing().requireRate();
    Supplier<@Nullable Reading> gravity =
        role == MeasuredQuantity.LINEAR ? follow(main, MeasuredQuantity.GRAVITY) : () -> ZERO;
    Supplier<@Nullable Reading> gyroscope = follow(main, MeasuredQuantity.GYROSCOPE);
    double start = Double.NaN;
    boolean anyUsable = false;
    boolean anyRate = false;
    while (main.next()) {
      start = Double.isFinite(start) ? start : main.rawTime();
      double t = main.seconds(main.rawTime() - start);
      Reading a = main.reading(role);
      Reading g = gravity.get();
      g = g == null ? MISSING : g;
      double x = accelerationSign * (a.x() + g.x());
      double y = accelerationSign * (a.y() + g.y());
      double z = accelerationSign * (a.z() + g.z());
      Reading w = gyroscope.get();
      anyUsable |= Double.isFinite(t + x + y + z);
      anyRate |= w != null;
      sink.accept(w == null ? Sample.of(t, x, y, z) : Sample.of(t, x, y, z, w.x(), w.y(), w.z()));
    }
    if (!anyUsable) {
      throw main.header().bad("no row has a time and three accelerations; export it again");
    }
    if (!anyRate && with(MeasuredQuantity.GYROSCOPE) != null) {
      context.warn(name, "the gyroscope has no readings at the accelerometer's times");
    }
  }

  /** A sensor's reading at the main table's current row. */
  private Supplier<@Nullable Reading> follow(SensorTable main, MeasuredQuantity role) {
    SensorTable table = main.has(role) ? main : with(role);
    if (table == null) {
      return () -> null;
    }
    if (table == main) {
      return () -> unlessEmpty(main.reading(role));
    }
    SensorTrack track = new SensorTrack(() -> table.next() ? table.reading(role) : null);
    return () -> track.at(main.seconds(main.rawTime()));
  }

  private static @Nullable Reading unlessEmpty(Reading r) {
    return Double.isNaN(r.x()) && Double.isNaN(r.y()) && Double.isNaN(r.z()) ? null : r;
  }

  private @Nullable SensorTable with(MeasuredQuantity role) {
    List<SensorTable> found = tables.stream().filter(table -> table.has(role)).toList();
    if (found.size() > 1) {
      throw new BadInputException(
          "%s: %s and %s hold the same sensor; keep each recording in a folder of its own"
              .formatted(name, found.get(0).name(), found.get(1).name()));
    }
    return found.isEmpty() ? null : found.get(0);
  }
}

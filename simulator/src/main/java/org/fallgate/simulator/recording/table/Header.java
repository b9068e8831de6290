package org.fallgate.simulator.recording.table;

import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.column.ColumnNames;
import org.fallgate.simulator.recording.column.HeaderCell;
import org.fallgate.simulator.recording.column.MeasuredQuantity;
import org.fallgate.simulator.recording.column.Unit;
import org.fallgate.simulator.recording.column.Unit.Quantity;
import org.fallgate.simulator.recording.option.ReadContext;
import org.fallgate.simulator.recording.option.ReadOption;
import org.fallgate.simulator.recording.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Which columns of a table hold the time and each sensor, and the units that they state. */
public final class Header {
  public static final String OURS = "t,ax,ay,az,gx,gy,gz";

  private final String place;
  private final List<HeaderCell> headings;
  private final String fileName;
  private final Exporter exporter;
  private final ReadContext context;
  private final String device;
  private final boolean severalSensors;
  private final boolean linearBesideGravity;
  private final Map<MeasuredQuantity, HeaderCell[]> sensors = new EnumMap<>(MeasuredQuantity.class);

  /**
   * @param place the file and line, for messages
   * @param linearBesideGravity see {@link ColumnSizes}
   * @throws BadInputException if a sensor's columns are incomplete or doubled
   */
  public Header(
      String place,
      List<HeaderCell> headings,
      String fileName,
      Exporter exporter,
      boolean linearBesideGravity,
      ReadContext context) {
    this.linearBesideGravity = linearBesideGravity;
    this.place = place;
    this.headings = headings;
    this.fileName = fileName;
    this.exporter = exporter;
    this.context = context;
    this.device = chooseDevice();
    for (HeaderCell heading : headings) {
      MeasuredQuantity role = roleOf(heading);
      if (role != null && heading.device().equals(device)) {
        add(role, heading);
      }
    }
    this.severalSensors = sensors.size() > 1;
    if (sensors.containsKey(MeasuredQuantity.TOTAL)) {
      sensors.remove(MeasuredQuantity.LINEAR);
      sensors.remove(MeasuredQuantity.GRAVITY);
    }
    if (!sensors.containsKey(MeasuredQuantity.GYROSCOPE)) {
      findGyroscopeByUnit();
    }
    sensors.forEach(this::check);
  }

  public int width() {
    return headings.size();
  }

  /** The columns that may be the clock, best first. */
  public List<HeaderCell> times() {
    List<HeaderCell> all = headings.stream().filter(HeaderCell::isTime).toList();
    // Polar's plain timestamp starts anew in each sensor's file.
    boolean polar = all.stream().anyMatch(time -> time.name().equals("phonetimestamp"));
    return all.stream()
        .filter(time -> !(polar && time.name().equals("timestamp")))
        .filter(time -> !ofOtherDevice(time) || all.size() == 1)
        .sorted(
            Comparator.comparing((HeaderCell time) -> !time.device().equals(device))
                .thenComparingInt(HeaderCell::rank))
        .toList();
  }

  /** What stands before the names of the columns that are read; empty if nothing does. */
  public String device() {
    return device;
  }

  /** The x, y and z columns of each sensor. */
  public Map<MeasuredQuantity, HeaderCell[]> sensors() {
    return sensors;
  }

  /** Whether this is a whole recording, and not the file of one of its sensors. */
  public boolean holdsSeveralSensors() {
    return severalSensors || sensors.size() > 1;
  }

  public Exporter exporter() {
    return exporter;
  }

  /** The unit of a clock in numbers, if the header or the app that wrote it settles that. */
  public @Nullable Unit timeUnit(HeaderCell time) {
    // Brackets with a digit or a colon hold a time zone or a clock's pattern.
    boolean noUnit = time.unit().matches(".*[\\d:].*|(?i)utc") || time.inCounts();
    return switch (time.name()) {
      case "secondselapsed", "seconds" -> Unit.SECONDS;
      case "millis", "ms" -> Unit.MILLISECONDS;
      case "micros", ColumnNames.SAMPLE_TIME_FINE -> Unit.MICROSECONDS;
      default -> noUnit ? null : stated(time, Quantity.TIME);
    };
  }

  /** An axis's unit, if the header states it. */
  @Nullable Unit unit(MeasuredQuantity role, HeaderCell axis) {
    Unit unit = stated(axis, role.quantity());
    for (HeaderCell other : sensors.getOrDefault(role, new HeaderCell[0])) {
      unit = unit == null ? stated(other, role.quantity()) : unit;
    }
    return unit;
  }

  public BadInputException bad(String problem) {
    return new BadInputException(place + ": " + problem);
  }

  public void warn(String doubt) {
    context.warn(place, doubt);
  }

  private @Nullable Unit stated(HeaderCell heading, Quantity quantity) {
    Unit unit = quantity.unit(heading.unit());
    if (unit == null && !heading.unit().isEmpty() && !heading.inCounts()) {
      throw bad(
          "column %s is in %s, which is not a unit that fits; convert it to one of %s"
              .formatted(
                  Unreadable.quoted(heading.text()),
                  Unreadable.quoted(heading.unit()),
                  quantity.choices()));
    }
    return unit;
  }

  /** Devices side by side each put their name before those of their columns. */
  private String chooseDevice() {
    List<String> devices = devicesWith(MeasuredQuantity.TOTAL);
    devices = devices.isEmpty() ? devicesWith(MeasuredQuantity.LINEAR) : devices;
    devices = devices.isEmpty() ? devicesWith(MeasuredQuantity.GYROSCOPE) : devices;
    DeviceFilter filter = new DeviceFilter(place, context);
    List<String> chosen = devices.stream().filter(d -> !d.isEmpty() && filter.accepts(d)).toList();
    if (devices.contains("") && (chosen.isEmpty() || context.options().device() == null)) {
      return "";
    }
    filter.requireOne();
    return chosen.isEmpty() ? "" : chosen.get(0);
  }

  private List<String> devicesWith(MeasuredQuantity role) {
    return headings.stream()
        .filter(h -> roleOf(h) == role)
        .map(HeaderCell::device)
        .distinct()
        .toList();
  }

  private boolean ofOtherDevice(HeaderCell heading) {
    String owner = heading.device();
    return !owner.isEmpty()
        && !owner.equals(device)
        && devicesWith(MeasuredQuantity.TOTAL).stream()
            .anyMatch(
                other -> !other.isEmpty() && !other.equals(device) && owner.startsWith(other));
  }

  private @Nullable MeasuredQuantity roleOf(HeaderCell heading) {
    MeasuredQuantity role = heading.axis() < 0 ? null : heading.role(fileName);
    boolean linear =
        role == MeasuredQuantity.TOTAL
            && (linearBesideGravity || exporter.removedGravity(heading, fileName));
    return linear ? MeasuredQuantity.LINEAR : role;
  }

  private void add(MeasuredQuantity role, HeaderCell heading) {
    HeaderCell[] axes = sensors.computeIfAbsent(role, r -> new HeaderCell[3]);
    HeaderCell earlier = axes[heading.axis()];
    if (earlier == null || heading.rank() < earlier.rank()) {
      axes[heading.axis()] = heading;
    } else if (heading.rank() == earlier.rank()) {
      throw bad(
          "columns %s and %s both name the same axis; rename or remove one, or %s"
              .formatted(
                  Unreadable.quoted(earlier.text()),
                  Unreadable.quoted(heading.text()),
                  context.advice(ReadOption.COLUMNS, "NAMES")));
    }
  }

  /** Without its gyroscope a recording gives no warnings, so an unknown name must not hide one. */
  private void findGyroscopeByUnit() {
    List<HeaderCell> likely =
        headings.stream()
            .filter(
                h -> h.inRotationUnit() || h.name().startsWith("gyr") && !h.name().contains("time"))
            .filter(h -> !ofOtherDevice(h))
            .toList();
    List<HeaderCell> axes =
        likely.stream().map(HeaderCell::asGyroscope).filter(Objects::nonNull).toList();
    if (axes.size() == 3 && axes.stream().map(HeaderCell::axis).distinct().count() == 3) {
      axes.forEach(axis -> add(MeasuredQuantity.GYROSCOPE, axis));
    } else if (likely.size() >= 3) {
      warn(
          "column %s is not read as a gyroscope; if it is one, name its axes gx, gy and gz, or %s"
              .formatted(
                  Unreadable.quoted(likely.get(0).text()),
                  context.advice(ReadOption.COLUMNS, "NAMES")));
    }
  }

  private void check(MeasuredQuantity role, HeaderCell[] axes) {
    int absent = Arrays.asList(axes).indexOf(null);
    if (absent >= 0) {
      String missing = (role == MeasuredQuantity.GYROSCOPE ? "g" : "a") + (char) ('x' + absent);
      throw bad("the header has no column '" + missing + "'; the columns are " + OURS);
    }
    if (ColumnNames.isLowNoise(axes[0].sensor())) {
      warn(
          "the low-noise accelerometer clips at 2 g, so falls may be missed; record the wide-range"
              + " one");
    }
  }
}

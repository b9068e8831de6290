package org.fallgate.simulator.recording;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.dataset.Unreadable;
import org.fallgate.simulator.recording.Unit.Quantity;
import org.jspecify.annotations.Nullable;

/** Which columns of a table hold the time and each sensor, and the units that they state. */
final class Header {
  static final String OURS = "t,ax,ay,az,gx,gy,gz";

  private final String place;
  private final List<HeaderCell> headings;
  private final @Nullable HeaderCell time;
  private final Map<MeasuredQuantity, HeaderCell[]> sensors = new EnumMap<>(MeasuredQuantity.class);
  private final boolean sensorLogger;
  private final boolean physicsToolbox;

  /**
   * @param place the file and line, for messages
   * @throws BadInputException if a sensor's columns are incomplete or doubled
   */
  Header(String place, List<HeaderCell> headings, String fileName) {
    this.place = place;
    this.headings = headings;
    this.sensorLogger = headings.stream().anyMatch(h -> h.name().equals("secondselapsed"));
    this.physicsToolbox = headings.stream().anyMatch(h -> h.sensor().equals("gf"));
    this.time =
        headings.stream()
            .filter(h -> h.timeRank() >= 0)
            .min(Comparator.comparingInt(HeaderCell::timeRank))
            .orElse(null);
    for (HeaderCell heading : headings) {
      MeasuredQuantity role = heading.axis() < 0 ? null : roleOf(heading, fileName);
      if (role != null) {
        add(role, heading);
      }
    }
    sensors.forEach(this::requireAllAxes);
  }

  static List<HeaderCell> headings(List<String> cells) {
    List<HeaderCell> headings = new ArrayList<>();
    for (String cell : cells) {
      headings.add(HeaderCell.of(headings.size(), cell));
    }
    return headings;
  }

  int width() {
    return headings.size();
  }

  @Nullable HeaderCell time() {
    return time;
  }

  /** The x, y and z columns of each sensor. */
  Map<MeasuredQuantity, HeaderCell[]> sensors() {
    return sensors;
  }

  boolean sensorLogger() {
    return sensorLogger;
  }

  /** The time's unit, if the header or the app that wrote it settles that. */
  @Nullable Unit timeUnit() {
    if (time == null) {
      return null;
    }
    return switch (time.name()) {
      case "secondselapsed", "seconds" -> Unit.SECONDS;
      case "millis", "ms" -> Unit.MILLISECONDS;
      case "micros" -> Unit.MICROSECONDS;
      // Brackets with a digit or a colon hold a time zone or a clock's pattern.
      default -> time.unit().matches(".*[\\d:].*|(?i)utc") ? null : stated(time, Quantity.TIME);
    };
  }

  /** An axis's unit, if the header or the app that wrote it settles that. */
  @Nullable Unit unit(MeasuredQuantity role, HeaderCell axis) {
    Unit unit = stated(axis, role.quantity());
    for (HeaderCell other : sensors.getOrDefault(role, new HeaderCell[0])) {
      unit = unit == null ? stated(other, role.quantity()) : unit;
    }
    if (unit != null || !(sensorLogger || physicsToolbox)) {
      return unit;
    }
    if (role == MeasuredQuantity.GYROSCOPE) {
      return Unit.RADIANS_PER_SECOND;
    }
    return axis.sensor().equals("gf") ? Unit.G : Unit.METRES_PER_SECOND_SQUARED;
  }

  BadInputException bad(String problem) {
    return new BadInputException(place + ": " + problem);
  }

  private @Nullable Unit stated(HeaderCell heading, Quantity quantity) {
    Unit unit = quantity.unit(heading.unit());
    if (unit == null && !heading.unit().isEmpty()) {
      throw bad(
          "column %s is in %s, which is not a unit that fits; convert it to one of %s"
              .formatted(
                  Unreadable.quoted(heading.text()),
                  Unreadable.quoted(heading.unit()),
                  quantity.choices()));
    }
    return unit;
  }

  private @Nullable MeasuredQuantity roleOf(HeaderCell heading, String fileName) {
    MeasuredQuantity role = heading.role(MeasuredQuantity.ofFile(fileName));
    // These two apps give the plain name to acceleration without gravity.
    boolean linear =
        physicsToolbox && heading.sensor().equals("a")
            || sensorLogger && fileName.regionMatches(true, 0, "Accelerometer", 0, 13);
    return role == MeasuredQuantity.TOTAL && linear ? MeasuredQuantity.LINEAR : role;
  }

  private void add(MeasuredQuantity role, HeaderCell heading) {
    HeaderCell[] axes = sensors.computeIfAbsent(role, r -> new HeaderCell[3]);
    HeaderCell earlier = axes[heading.axis()];
    // Bare x, y and z beside named sensors are something else, such as a position.
    if (earlier == null || earlier.sensor().isEmpty() && !heading.sensor().isEmpty()) {
      axes[heading.axis()] = heading;
    } else if (earlier.sensor().isEmpty() == heading.sensor().isEmpty()) {
      throw bad(
          "columns %s and %s both name the same axis; rename or remove one"
              .formatted(Unreadable.quoted(earlier.text()), Unreadable.quoted(heading.text())));
    }
  }

  private void requireAllAxes(MeasuredQuantity role, HeaderCell[] axes) {
    for (int axis = 0; axis < axes.length; axis++) {
      if (axes[axis] == null) {
        String missing = (role == MeasuredQuantity.GYROSCOPE ? "g" : "a") + (char) ('x' + axis);
        throw bad("the header has no column '" + missing + "'; the columns are " + OURS);
      }
    }
  }
}

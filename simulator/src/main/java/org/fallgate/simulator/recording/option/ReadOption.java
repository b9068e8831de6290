package org.fallgate.simulator.recording.option;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.column.HeaderCell;
import org.fallgate.simulator.recording.column.Unit;
import org.fallgate.simulator.recording.column.Unit.Quantity;
import org.fallgate.simulator.recording.text.NumberParser;
import org.fallgate.simulator.recording.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Each of the {@link ReadOptions}, as a flag of a command and as a column of labels.csv. */
public enum ReadOption {
  TIME_UNIT,
  ACCEL_UNIT,
  GYRO_UNIT,
  RATE,
  GRAVITY_INCLUDED,
  COLUMNS,
  DEVICE,
  ACCEL_SCALE,
  GYRO_SCALE;

  public String flag() {
    return "--" + column().replace('_', '-');
  }

  public String column() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * @param given each option as it was typed; null if it was not
   * @param place what an error calls an option
   * @throws BadInputException if a value does not fit its option
   */
  public static ReadOptions parse(
      Function<ReadOption, @Nullable String> given, Function<ReadOption, String> place) {
    Typed typed = new Typed(given, place);
    return new ReadOptions(
        typed.unit(TIME_UNIT, Quantity.TIME),
        typed.unit(ACCEL_UNIT, Quantity.ACCELERATION),
        typed.unit(GYRO_UNIT, Quantity.ROTATION),
        typed.positive(RATE, "the samples per second, such as 100"),
        typed.yes(GRAVITY_INCLUDED),
        null,
        typed.columns(),
        given.apply(DEVICE),
        typed.positive(ACCEL_SCALE, "the counts in 1 g, such as 8192"),
        typed.positive(GYRO_SCALE, "the counts in 1 deg/s, such as 16.4"));
  }

  private record Typed(
      Function<ReadOption, @Nullable String> given, Function<ReadOption, String> place) {

    @Nullable Unit unit(ReadOption option, Quantity quantity) {
      String spelling = given.apply(option);
      Unit unit = spelling == null ? null : quantity.unit(spelling);
      if (spelling != null && unit == null) {
        throw bad(
            option,
            Unreadable.quoted(spelling) + " is not known; use one of " + quantity.choices());
      }
      return unit;
    }

    @Nullable Double positive(ReadOption option, String meaning) {
      String text = given.apply(option);
      if (text == null) {
        return null;
      }
      double value = NumberParser.orNaN(text.replaceFirst("(?i)\\h*hz$", ""));
      if (!(value > 0 && Double.isFinite(value))) {
        throw bad(option, "give " + meaning);
      }
      return value;
    }

    boolean yes(ReadOption option) {
      String text = given.apply(option);
      return switch (text == null ? "no" : text.toLowerCase(Locale.ROOT)) {
        case "yes", "y", "true", "1", "x" -> true;
        case "no", "n", "false", "0" -> false;
        default -> throw bad(option, "write yes or no");
      };
    }

    List<String> columns() {
      String text = given.apply(COLUMNS);
      if (text == null) {
        return List.of();
      }
      String separator = text.matches(".*[,;].*") ? "[,;]" : "\\s+";
      List<String> names = Arrays.stream(text.split(separator)).map(String::strip).toList();
      if (HeaderCell.ofRow(names).stream().filter(name -> name.axis() >= 0).count() < 3) {
        throw bad(COLUMNS, "name each column in order, with - for one to skip, as in t,-,ax,ay,az");
      }
      return names;
    }

    private BadInputException bad(ReadOption option, String problem) {
      return new BadInputException(place.apply(option) + ": " + problem);
    }
  }
}

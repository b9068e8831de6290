package org.fallgate.simulator.recording.clock;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Numbers the days of one file, in whichever order it writes day, month and year. Only differences
 * matter, so 3/4 need not be settled: the next date is read in the order that puts it nearest.
 * Owned by one thread.
 */
final class CalendarDays {
  private static final Pattern FIELD = Pattern.compile("\\d{1,4}|[A-Z]{3,}");
  private static final Pattern WEEKDAY = Pattern.compile("(MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*");
  private static final Pattern UNSET = Pattern.compile("\\d+[-/](00?[-/]\\d+|\\d+[-/]00?)");

  /** The places of year, month and day among a date's three fields. */
  private enum Order {
    MONTH_FIRST(2, 0, 1),
    DAY_FIRST(2, 1, 0),
    YEAR_FIRST(0, 1, 2);

    private final int year;
    private final int month;
    private final int day;

    Order(int year, int month, int day) {
      this.year = year;
      this.month = month;
      this.day = day;
    }
  }

  private String text = "";
  private Map<Order, Long> readings = Map.of();
  private long number;

  /** A sensor whose calendar was never set writes 2000-00-00. */
  static boolean isSet(String date) {
    return !UNSET.matcher(date).matches();
  }

  /**
   * @throws DateTimeException if it is no date in any order
   */
  long number(String date) {
    if (!date.equals(text)) {
      Map<Order, Long> next = readings(date);
      List<Long> steps = new ArrayList<>();
      readings.forEach(
          (order, last) -> {
            if (next.containsKey(order)) {
              steps.add(next.get(order) - last);
            }
          });
      steps.sort(Comparator.comparingLong(Math::abs));
      number = steps.isEmpty() ? next.values().iterator().next() : number + steps.get(0);
      readings = next;
      text = date;
    }
    return number;
  }

  /** Empty unless it can be read in just one way. */
  static Optional<LocalDate> only(String date) {
    try {
      Set<Long> days = Set.copyOf(readings(date).values());
      return days.stream().findFirst().filter(day -> days.size() == 1).map(LocalDate::ofEpochDay);
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static Map<Order, Long> readings(String date) {
    List<String> fields =
        FIELD
            .matcher(
                date.toUpperCase(Locale.ROOT)
                    .replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3"))
            .results()
            .map(MatchResult::group)
            .filter(field -> !WEEKDAY.matcher(field).matches())
            .toList();
    Map<Order, Long> readings = new EnumMap<>(Order.class);
    for (Order order : fields.size() == 3 ? Order.values() : new Order[0]) {
      String year = fields.get(order.year);
      String day = fields.get(order.day);
      int month = month(fields.get(order.month));
      if (year.matches("(\\d\\d){1,2}") && day.matches("\\d\\d?") && month >= 1 && month <= 12) {
        int fullYear = Integer.parseInt(year) + (year.length() == 2 ? 2000 : 0);
        if (YearMonth.of(fullYear, month).isValidDay(Integer.parseInt(day))) {
          readings.put(order, LocalDate.of(fullYear, month, Integer.parseInt(day)).toEpochDay());
        }
      }
    }
    if (readings.isEmpty()) {
      throw new DateTimeException(date);
    }
    return readings;
  }

  /** From its number or its English name; 0 if it is neither. */
  private static int month(String field) {
    if (Character.isDigit(field.charAt(0))) {
      return Integer.parseInt(field);
    }
    return Arrays.stream(Month.values())
        .filter(month -> month.name().startsWith(field))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(0);
  }
}

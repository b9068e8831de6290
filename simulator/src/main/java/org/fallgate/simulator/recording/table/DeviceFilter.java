package org.fallgate.simulator.recording.table;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.option.ReadContext;
import org.fallgate.simulator.recording.option.ReadOption;
import org.fallgate.simulator.recording.text.Unreadable;
import org.jspecify.annotations.Nullable;

/**
 * Lets through what one device recorded. Once a second device fits, nothing more passes, and the
 * rest of the file only adds names to the refusal. Owned by one thread.
 */
public final class DeviceFilter {
  public static final int MOST_NAMES = 16;

  private final String place;
  private final ReadContext context;
  private final Set<String> seen = new LinkedHashSet<>();
  private @Nullable String chosen;
  private boolean several;
  private boolean passing = true;

  public DeviceFilter(String place, ReadContext context) {
    this.place = place;
    this.context = context;
  }

  public boolean sawAny() {
    return !seen.isEmpty();
  }

  /** A row that names no device goes with the one before it. */
  public boolean accepts(String device) {
    if (!device.isEmpty()) {
      if (seen.size() < MOST_NAMES) {
        seen.add(device);
      }
      passing = device.equals(chosen) || isAskedFor(device);
      chosen = chosen == null && passing ? device : chosen;
      several |= passing && !device.equals(chosen);
    }
    return passing && !several;
  }

  /**
   * @throws BadInputException if several devices have fitted so far, or none of those seen
   */
  public void requireOne() {
    String wanted = context.options().device();
    if (several || wanted != null && chosen == null && !seen.isEmpty()) {
      String names =
          seen.stream().map(DeviceFilter::shown).collect(Collectors.joining(", "))
              + (seen.size() == MOST_NAMES ? " and perhaps more" : "");
      String problem =
          several || wanted == null
              ? "holds several devices: "
              : "holds no device " + Unreadable.quoted(wanted) + ", only ";
      String advice = context.advice(ReadOption.DEVICE, shown(seen.iterator().next()));
      throw new BadInputException(place + ": " + problem + names + "; to pick one, " + advice);
    }
  }

  /** "WT901(02:00:00:00:00:01)" also answers to its name alone, and to its address. */
  private boolean isAskedFor(String device) {
    String wanted = context.options().device();
    return wanted == null
        || device.equalsIgnoreCase(wanted)
        || Arrays.stream(device.split("[()]")).anyMatch(it -> it.strip().equalsIgnoreCase(wanted));
  }

  /** Whole, and in quotes where a shell needs them, so that it can be pasted. */
  private static String shown(String device) {
    return device.matches("[\\w.:-]+") ? device : "'" + device.replaceAll("\\p{C}", "?") + "'";
  }
}

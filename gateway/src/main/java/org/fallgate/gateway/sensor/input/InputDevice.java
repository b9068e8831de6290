package org.fallgate.gateway.sensor.input;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.fallgate.gateway.config.Config;
import org.fallgate.rules.event.Input;
import org.jspecify.annotations.Nullable;

/** One input of one resident: what it last said, and where that goes. Owned by the event loop. */
final class InputDevice {
  private static final String BY = "button";
  private static final long SAME_MESSAGE_MS = Duration.ofMinutes(10).toMillis();
  private static final int UNREADABLE_IN_A_ROW = 3;
  private static final Set<String> GONE = Set.of("unavailable", "offline");

  /** The last message that was on, off, or a word of unknown meaning. */
  private record Heard(Reading reading, long ms) {}

  private final String resident;
  private final Config.Input input;
  private final Inputs.Targets targets;
  private final FreshPresses presses = new FreshPresses();
  private final CachedStates cached = new CachedStates();
  private final MissingField missing;
  private final AtomicLong unreadable = new AtomicLong();
  private @Nullable Heard before;
  private @Nullable String value;
  private long valueMs;
  private long messages;
  private int unreadableInARow;
  private @Nullable InputProblem unread;

  InputDevice(String resident, Config.Input input, Inputs.Targets targets) {
    this.resident = resident;
    this.input = input;
    this.targets = targets;
    missing = new MissingField(input);
  }

  /** Nothing is known of what the device did while the hub was not listening. */
  void connected(long nowMs) {
    if (targets.awaitsCancel().test(resident)) {
      presses.doubt(nowMs);
    }
  }

  void received(String topic, byte[] payload, boolean retained, long nowMs) {
    if (topic.equals(input.topic())) {
      read(payload, retained, nowMs);
    } else if (CachedStates.topics(input).contains(topic)) {
      cached.announced(topic, new String(payload, StandardCharsets.UTF_8), retained, nowMs);
    }
  }

  private void read(byte[] payload, boolean retained, long nowMs) {
    try {
      Reading reading = Payloads.read(input, payload);
      missing.heard(reading);
      messages++;
      unreadableInARow = 0;
      unread = null;
      if (reading.value() != null) {
        take(reading, reading.value(), retained, nowMs);
      }
    } catch (Payloads.Unreadable e) {
      refused(String.valueOf(e.getMessage()));
    }
  }

  void refused(String reason) {
    unreadable.incrementAndGet();
    messages++;
    boolean dead = ++unreadableInARow >= UNREADABLE_IN_A_ROW || value == null;
    unread = new InputProblem(dead ? InputProblem.Kind.MISREAD : InputProblem.Kind.DOUBT, reason);
  }

  private void take(Reading reading, String next, boolean retained, long nowMs) {
    value = next;
    valueMs = nowMs;
    if (Payloads.isNoReading(input, next)) {
      return;
    }
    Boolean active = Payloads.active(input, next);
    boolean changed = before == null || !next.equals(before.reading.value());
    boolean resent = !retained && cached.explains(nowMs);
    switch (input.name()) {
      case Config.Input.HELP -> {
        if (retained && before != null) {
          // It may be a press that the hub missed, and that the device is about to repeat.
          return;
        }
        // Even a button that may be stuck is believed, since its real presses look the same.
        boolean old = retained || sameCount(reading, nowMs) || (resent && sameText(reading));
        if (!old && !Boolean.FALSE.equals(active)) {
          targets.commands().help(resident, BY);
        }
      }
      case Config.Input.CANCEL ->
          cancel(reading, next, retained || isCached(resent, changed), nowMs);
      default -> {
        boolean old = retained || isCached(resent, changed);
        targets.rules().accept(resident, new Input(input.name(), next, active, changed, old));
      }
    }
    before = new Heard(reading, nowMs);
  }

  private boolean isCached(boolean resent, boolean changed) {
    return resent && (before == null || !changed);
  }

  private void cancel(Reading reading, String next, boolean old, long nowMs) {
    if (!Boolean.TRUE.equals(Payloads.active(input, next))) {
      presses.released();
      return;
    }
    if (old) {
      presses.retained();
      return;
    }
    boolean repeat =
        sameCount(reading, nowMs)
            || (before != null && sameText(reading) && nowMs - before.ms < SAME_MESSAGE_MS);
    if (newCount(reading)) {
      presses.released();
    }
    boolean awaited = targets.awaitsCancel().test(resident);
    if (presses.press(nowMs, Payloads.isState(next), awaited) && !repeat) {
      targets.commands().cancel(resident, BY);
    }
  }

  private boolean sameText(Reading reading) {
    return before != null && reading.text().equals(before.reading.text());
  }

  /** Not for ever: a device that has had a new battery starts counting again. */
  private boolean sameCount(Reading reading, long nowMs) {
    return before != null
        && reading.count() != null
        && reading.count().equals(before.reading.count())
        && Objects.equals(reading.value(), before.reading.value())
        && nowMs - before.ms < FreshPresses.FORGET_MS;
  }

  private boolean newCount(Reading reading) {
    String last = before == null ? null : before.reading.count();
    return last != null && reading.count() != null && !reading.count().equals(last);
  }

  /** What is wrong with the device's messages, or with where they go; null if nothing is. */
  @Nullable InputProblem fault() {
    return Stream.<@Nullable InputProblem>of(unheard(), unread, missing.fault(), ofValue())
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private boolean isButton() {
    return input.name().equals(Config.Input.HELP) || input.name().equals(Config.Input.CANCEL);
  }

  private @Nullable InputProblem unheard() {
    return isButton() || targets.readers().apply(resident).reads(input.name())
        ? null
        : doubt(
            "no rule reads an input named '%s', so it does nothing; name it 'help' or 'cancel', or"
                + " add its rule to rules.dir",
            input.name());
  }

  private @Nullable InputProblem ofValue() {
    if (value == null) {
      return null;
    }
    if (Payloads.isNoReading(input, value)) {
      String text = "the device reports '" + value + "'; check its battery and its connection";
      if (GONE.contains(value.toLowerCase(Locale.ROOT))) {
        return new InputProblem(InputProblem.Kind.UNAVAILABLE, text);
      }
      // Home Assistant says "unknown" of a button until its first press.
      return isButton() ? null : new InputProblem(InputProblem.Kind.DOUBT, text);
    }
    if (Payloads.active(input, value) == null
        && !input.name().equals(Config.Input.HELP)
        && (isButton() || !targets.readers().apply(resident).readsValue(input.name()))) {
      return doubt(
          "'%s' is neither on nor off, so it is ignored; name the value for on with 'equals'",
          value);
    }
    return input.counter() != null && before != null && before.reading.count() == null
        ? doubt("the last message had no '%s'; correct 'counter'", input.counter())
        : null;
  }

  private static InputProblem doubt(String format, String word) {
    return new InputProblem(InputProblem.Kind.DOUBT, format.formatted(word));
  }

  /** Any thread may ask. */
  long unreadable() {
    return unreadable.get();
  }

  InputStatus status(boolean connected, @Nullable InputProblem fault, long nowMs) {
    return new InputStatus(
        input.name(),
        input.topic(),
        connected,
        value,
        value != null && countsAsOn(value),
        value == null ? null : (nowMs - valueMs) / 1000.0,
        messages,
        unreadable(),
        fault == null ? null : fault.text());
  }

  private boolean countsAsOn(String said) {
    return !Payloads.isNoReading(input, said)
        && Objects.requireNonNullElse(
            Payloads.active(input, said), input.name().equals(Config.Input.HELP));
  }
}

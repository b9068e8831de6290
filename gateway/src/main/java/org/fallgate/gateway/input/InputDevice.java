package org.fallgate.gateway.input;

import java.util.concurrent.atomic.AtomicLong;
import org.fallgate.gateway.config.Config;
import org.fallgate.rules.event.Input;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One input of one resident: what it last said, and where that goes. Owned by the event loop. */
final class InputDevice {
  private static final Logger LOG = LoggerFactory.getLogger(InputDevice.class);
  private static final String BY = "button";

  private final String resident;
  private final Config.Input input;
  private final Inputs.Targets targets;
  private final FreshPresses presses = new FreshPresses();
  private @Nullable String value;
  private boolean active;
  private long valueMs;
  private long messages;
  private final AtomicLong unreadable = new AtomicLong();
  private @Nullable String problem;

  InputDevice(String resident, Config.Input input, Inputs.Targets targets) {
    this.resident = resident;
    this.input = input;
    this.targets = targets;
  }

  /** Nothing is known of what the device did while the hub was not listening. */
  void connected(long nowMs) {
    if (targets.awaitsCancel().test(resident)) {
      presses.doubt(nowMs);
    }
  }

  void received(byte[] payload, boolean retained, long nowMs) {
    try {
      Payloads.value(input, payload).ifPresent(it -> take(it, retained, nowMs));
      messages++;
      problem = null;
    } catch (Payloads.Unreadable e) {
      refused(String.valueOf(e.getMessage()));
    }
  }

  void refused(String reason) {
    if (unreadable.getAndIncrement() == 0) {
      LOG.warn("Input {} of {} cannot read {}: {}", input.name(), resident, input.topic(), reason);
    }
    messages++;
    problem = reason;
  }

  private void take(String next, boolean retained, long nowMs) {
    boolean changed = !next.equals(value);
    value = next;
    active = Payloads.active(input, next);
    valueMs = nowMs;
    switch (input.name()) {
      // Even a button that may be stuck is believed, since its real presses look the same.
      case Config.Input.HELP -> {
        if (active && !retained) {
          targets.commands().help(resident, BY);
        }
      }
      case Config.Input.CANCEL -> cancel(next, retained, nowMs);
      default ->
          targets
              .rules()
              .accept(resident, new Input(input.name(), next, active, changed, retained));
    }
  }

  private void cancel(String next, boolean retained, long nowMs) {
    if (!active) {
      presses.released();
    } else if (retained) {
      presses.retained();
    } else if (presses.press(
        nowMs, Payloads.isState(next), targets.awaitsCancel().test(resident))) {
      targets.commands().cancel(resident, BY);
    }
  }

  /** Any thread may ask. */
  long unreadable() {
    return unreadable.get();
  }

  InputStatus status(@Nullable String linkProblem, long nowMs) {
    return new InputStatus(
        input.name(),
        input.topic(),
        linkProblem == null,
        value,
        active,
        value == null ? null : (nowMs - valueMs) / 1000.0,
        messages,
        unreadable(),
        linkProblem == null ? problem : "no MQTT broker: " + linkProblem);
  }
}

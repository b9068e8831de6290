package org.fallgate.rules;

import com.espertech.esper.common.client.EventBean;
import com.espertech.esper.common.client.EventSender;
import com.espertech.esper.runtime.client.EPEventService;
import com.espertech.esper.runtime.client.EPRuntime;
import com.espertech.esper.runtime.client.EPStatement;
import java.util.ArrayDeque;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.function.Consumer;
import org.fallgate.rules.event.Finding;
import org.fallgate.rules.event.Motion;

/**
 * One wearer's Esper runtime. One thread drives it at a time. Each call returns only when the rules
 * have settled, with the models that they asked for answered.
 */
public final class RuleSession implements AutoCloseable {
  private final EPRuntime runtime;
  private final RuleSlots slots;
  private final EPEventService events;
  private final EventSender motions;
  private final EventSender verdicts;
  private final RuleOutput output;
  private final Queue<String> askedModels = new ArrayDeque<>();
  private final Map<Object, String> authors = new IdentityHashMap<>();
  private boolean closed;
  private long clockMs;
  private long aheadMs;

  RuleSession(EPRuntime runtime, RuleSlots slots, RuleOutput output) {
    this.slots = slots;
    this.runtime = runtime;
    this.output = output;
    events = runtime.getEventService();
    motions = events.getEventSender(Vocabulary.MOTION);
    verdicts = events.getEventSender(Vocabulary.VERDICT);
    String alertOutput = RuleCompiler.outputStatement(Vocabulary.ALERT);
    for (EPStatement statement : RuleSet.statements(runtime)) {
      String name = statement.getName();
      if (Vocabulary.ALERT.equals(statement.getEventType().getName())
          && !name.equals(alertOutput)) {
        listen(statement, alert -> authors.put(alert.getUnderlying(), name));
      }
    }
    listen(Vocabulary.ALERT, this::raise);
    listen(Vocabulary.CLASSIFY, ask -> askedModels.add(String.valueOf(ask.get("model"))));
    listen(
        Vocabulary.STATE,
        state ->
            output.state(String.valueOf(state.get("name")), String.valueOf(state.get("value"))));
  }

  public void motion(Motion motion) {
    slots.enter();
    advanceTo(motion.getT());
    motions.sendEvent(motion);
    answer();
  }

  /**
   * Says that no sample has come for a while, then moves the clock on to {@code t}. In that order,
   * the windows still hold what happened just before the sensor fell silent.
   */
  public void silence(double t, double quietSeconds) {
    send(Vocabulary.SILENCE, Map.of("t", t, "quietS", quietSeconds));
    advanceTo(t);
    answer();
  }

  public void battery(int percent) {
    send(Vocabulary.BATTERY, Map.of("percent", percent));
  }

  public void fault(String kind, String detail) {
    send(Vocabulary.FAULT, Map.of("kind", kind, "detail", detail));
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      slots.enter();
      RuleSet.destroy(runtime);
    }
  }

  private void advanceTo(double t) {
    long ms = Math.round(t * 1000) + aheadMs;
    if (ms > clockMs) {
      clockMs = ms;
      events.advanceTime(ms);
    } else {
      // Silence moved the clock on, but the samples were only late. A clock cannot go back, so it
      // stays that much ahead of them.
      aheadMs += clockMs - ms;
    }
  }

  private void send(String event, Map<String, Object> fields) {
    slots.enter();
    events.sendEventMap(fields, event);
    answer();
  }

  private void answer() {
    for (String model = askedModels.poll(); model != null; model = askedModels.poll()) {
      verdicts.sendEvent(output.classify(model));
    }
  }

  private void raise(EventBean alert) {
    output.alert(
        new Finding(
            String.valueOf(alert.get("type")),
            Objects.requireNonNullElse(authors.remove(alert.getUnderlying()), "unnamed"),
            (String) alert.get("model"),
            (Double) alert.get("confidence"),
            (Double) alert.get("impactT"),
            (Double) alert.get("warningT"),
            Boolean.TRUE.equals(alert.get("unconfirmed")),
            Boolean.TRUE.equals(alert.get("degraded")),
            (String) alert.get("detail")));
  }

  private void listen(String event, Consumer<EventBean> handler) {
    String name = RuleCompiler.outputStatement(event);
    listen(runtime.getDeploymentService().getStatement(RuleSet.DEPLOYMENT, name), handler);
  }

  private static void listen(EPStatement statement, Consumer<EventBean> handler) {
    statement.addListener(
        (arrived, left, source, owner) -> {
          if (arrived != null) {
            for (EventBean event : arrived) {
              handler.accept(event);
            }
          }
        });
  }
}

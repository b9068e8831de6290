package org.fallgate.rules;

import com.espertech.esper.common.client.EventBean;
import com.espertech.esper.common.client.EventSender;
import com.espertech.esper.runtime.client.EPEventService;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import org.fallgate.rules.epl.EventSchema;
import org.fallgate.rules.epl.Statement;
import org.fallgate.rules.esper.IsolatedRuntime;
import org.fallgate.rules.event.Day;
import org.fallgate.rules.event.Gap;
import org.fallgate.rules.event.Input;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Verdict;
import org.fallgate.rules.event.Walk;
import org.fallgate.rules.explain.Explainer;
import org.fallgate.rules.run.AlertGate;
import org.fallgate.rules.run.HandoverJournal;
import org.fallgate.rules.run.InsertQueue;
import org.fallgate.rules.run.InsertQueue.Insert;
import org.fallgate.rules.run.ProblemLog;
import org.fallgate.rules.run.RuleClock;
import org.fallgate.rules.run.Variables;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * One wearer's Esper runtime. One thread drives it at a time. Each call returns only when the rules
 * have settled, with the models that they asked for answered.
 */
public final class RuleSession implements AutoCloseable {
  private final RuleSet rules;
  private final RuleOutput output;
  private final ProblemLog problems;
  private final IsolatedRuntime runtime;
  private final EPEventService events;
  private final InsertQueue inserts;
  private final EventSender motions;
  private final EventSender verdicts;
  private final Variables variables;
  private final RuleClock clock = new RuleClock();
  private final Explanations explanations;
  private final AlertGate gate;
  private final Queue<Insert> askedModels = new ArrayDeque<>();
  private HandoverJournal journal = new HandoverJournal();
  private boolean catchingUp;
  private @Nullable Insert overdueLongLie;
  private boolean closed;

  RuleSession(RuleSet rules, RuleOutput output) {
    this.rules = rules;
    this.output = output;
    problems = new ProblemLog(rules.statements(), output::problem);
    gate = new AlertGate(problems);
    inserts = new InsertQueue(rules.statements().all().size(), problems::report);
    runtime = rules.deploy(inserts, problems);
    events = runtime.events();
    motions = events.getEventSender(EventSchema.MOTION);
    verdicts = events.getEventSender(EventSchema.VERDICT);
    variables =
        new Variables(
            runtime.variables(), rules.variables().state(), rules.variables().persistent());
    explanations =
        new Explanations(
            rules,
            new Explainer(
                rules.statements().all(), rules.probes(), runtime::statement, clock::sampleT));
  }

  /** Sets where the sensor is and the parameters' values. All that the rules remember stays. */
  public void tune(String placement, Map<String, Double> values) {
    runtime.enter();
    variables.setBuiltIn(EventSchema.PLACEMENT, placement);
    values.forEach(variables::set);
  }

  public void motion(Motion motion) {
    clock.moveTo(motion.getT());
    journal.input(clock.ms(), motion);
    // A timer may set a variable that a filter reads, so it comes first.
    begin();
    send(motions, motion);
    answer();
  }

  /**
   * Says that no sample has come for a while, then moves the clock on to {@code t}. In that order,
   * the windows still hold what happened just before the sensor fell silent.
   */
  public void silence(double t, double quietSeconds) {
    tell(EventSchema.SILENCE, Map.of("t", t, "quietS", quietSeconds));
    clock.moveTo(t);
    begin();
    answer();
  }

  /** Says that samples were missing, once the posture after them is known. */
  public void gap(Gap gap) {
    begin();
    send(events.getEventSender(EventSchema.GAP), gap);
    answer();
  }

  public void walk(Walk walk) {
    tell(EventSchema.WALK, walk.fields());
  }

  public void day(Day day) {
    tell(EventSchema.DAY, day.fields());
  }

  /** Null while it is not known. */
  public void paused(@Nullable Boolean paused) {
    begin();
    variables.setBuiltIn(EventSchema.PAUSED, paused);
  }

  public void battery(int percent) {
    tell(EventSchema.BATTERY, Map.of("percent", percent));
  }

  public void fault(String kind, String detail) {
    tell(EventSchema.FAULT, Map.of("kind", kind, "detail", detail));
  }

  /** Says what a button or a room sensor reports, {@code t} seconds after the first sample. */
  public void input(double t, Input input) {
    Map<String, Object> fields = new HashMap<>();
    fields.put("t", t);
    fields.put("name", input.name());
    fields.put("value", input.value());
    fields.put("number", input.number());
    fields.put("active", input.active());
    fields.put("changed", input.changed());
    fields.put("retained", input.retained());
    tell(EventSchema.INPUT, fields);
  }

  /** Says that it is this minute of the day, {@code t} seconds after the first sample. */
  public void clock(double t, LocalDateTime local) {
    double hour = local.getHour() + local.getMinute() / 60.0;
    begin();
    variables.setBuiltIn(EventSchema.LOCAL_HOUR, hour);
    variables.setBuiltIn(EventSchema.LOCAL_DAY, (int) local.toLocalDate().toEpochDay());
    tell(EventSchema.CLOCK, Map.of("t", t, "dayOfWeek", local.getDayOfWeek().getValue()));
  }

  /**
   * Carries on where another session stopped, and closes it. This one must not have had any input.
   * It is shown the other's journal with its own alerts held back, which starts the timers and
   * fills the windows, and then takes over the variables.
   */
  public void takeOver(RuleSession old) {
    journal = old.journal;
    catchingUp = true;
    boolean longLieToCome = false;
    for (HandoverJournal.Entry entry : journal.entries()) {
      clock.moveToMs(entry.clockMs());
      begin();
      if (entry.event() instanceof HandoverJournal.Raised alert) {
        if (EventSchema.affectsLongLie(alert.type())) {
          longLieToCome = alert.type().equals(EventSchema.FALL);
          overdueLongLie = null;
        }
        send(events.getEventSender(EventSchema.ALERT), alert.fields());
      } else {
        send(entry.event() instanceof Motion ? motions : verdicts, entry.event());
      }
    }
    clock.takeOver(old.clock);
    begin();
    catchingUp = false;
    variables.copyFrom(old.variables);
    inserts.forgetMatches();
    old.close();
    if (longLieToCome) {
      raiseOverdueLongLie();
    }
  }

  /** What {@link #resume} needs, as of now. */
  public RuleMemory memory() {
    return new RuleMemory(
        variables.flags(),
        variables.numbers(),
        journal.downSeconds(clock.ms()),
        journal.longLieTold());
  }

  /**
   * Carries on from before a restart. This session must not have had any input. The rules are shown
   * the fall again with their alerts held back, and then the time that has passed since.
   */
  public void resume(RuleMemory memory, double offSeconds) {
    begin();
    Double downSeconds = memory.downSeconds();
    if (downSeconds != null) {
      double agoSeconds = downSeconds + offSeconds;
      catchingUp = true;
      recall(Map.of("type", EventSchema.FALL, "impactT", -agoSeconds));
      clock.skip(agoSeconds);
      begin();
      if (memory.longLieTold()) {
        overdueLongLie = null;
        recall(Map.of("type", EventSchema.LONG_LIE));
      }
      catchingUp = false;
      inserts.forgetMatches();
    }
    variables.restore(memory.flags(), Objects.requireNonNull(memory.numbers()));
    raiseOverdueLongLie();
  }

  /** Says that another sensor has seen the wearer get up. The rules hear it as their own alert. */
  public void recovered() {
    begin();
    recall(Map.of("type", EventSchema.RECOVERED));
    answer();
  }

  private void recall(Map<String, Object> alert) {
    journal.alert(clock.ms(), new HandoverJournal.Raised(String.valueOf(alert.get("type")), alert));
    send(events.getEventSender(EventSchema.ALERT), alert);
  }

  /** Its time ran out while alerts were held back, and its timer will not fire again. */
  private void raiseOverdueLongLie() {
    if (overdueLongLie != null) {
      begin();
      pass(overdueLongLie);
      settle();
      answer();
    }
  }

  /** The statements that insert events. Any thread may ask, and sees counts a moment old. */
  public List<Rule> rules() {
    List<Rule> all = new ArrayList<>();
    for (int index = 0; index < rules.statements().all().size(); index++) {
      Statement statement = rules.statements().all().get(index);
      if (!statement.targets().isEmpty() || problems.of(index) != null) {
        all.add(
            new Rule(
                rules.statements().nameOf(index),
                rules.statements().fileOf(index).name(),
                statement.line(),
                statement.comment(),
                inserts.matches(index),
                problems.of(index)));
      }
    }
    return all;
  }

  /** Whether any statement has gone wrong. Any thread may ask. */
  public boolean hasProblem() {
    return problems.any();
  }

  public Explanations explanations() {
    return explanations;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      runtime.close();
    }
  }

  /** Comes before each input to the runtime, and fires the timers that are due. */
  private void begin() {
    runtime.enter();
    inserts.follow(null);
    try {
      if (clock.ms() > events.getCurrentTime()) {
        events.advanceTime(clock.ms());
      }
    } catch (RuntimeException e) {
      problems.threw(-1, e);
    }
    settle();
    inserts.follow(null);
  }

  private void tell(String event, Map<String, Object> fields) {
    begin();
    send(events.getEventSender(event), fields);
    answer();
  }

  private void send(EventSender sender, Object event) {
    try {
      sender.sendEvent(event);
    } catch (RuntimeException e) {
      problems.threw(-1, e);
    }
    settle();
  }

  private void answer() {
    for (Insert ask = askedModels.poll(); ask != null; ask = askedModels.poll()) {
      Verdict verdict = output.classify(String.valueOf(ask.event().get("model")));
      journal.input(clock.ms(), verdict);
      inserts.follow(ask);
      send(verdicts, verdict);
    }
  }

  /** Works off what the rules have inserted, in the order that Esper would. */
  private void settle() {
    for (Insert insert = inserts.next(); insert != null; insert = inserts.next()) {
      if (!catchingUp || !AlertGate.isAlert(insert)) {
        pass(insert);
      } else if (EventSchema.LONG_LIE.equals(insert.event().get("type"))) {
        overdueLongLie = insert;
      }
    }
  }

  private void pass(Insert insert) {
    if (AlertGate.isAlert(insert)) {
      gate.correctTimes(insert, clock.sampleT());
    }
    if (!catchingUp) {
      try {
        act(insert);
      } catch (RuntimeException e) {
        LoggerFactory.getLogger(RuleSession.class).error("A rule's output was not taken", e);
      }
    }
    inserts.follow(insert);
    try {
      runtime.process(insert.event());
    } catch (RuntimeException e) {
      problems.threw(-1, e);
    }
  }

  private void act(Insert insert) {
    explanations.inserted(insert);
    EventBean event = insert.event();
    String kind = event.getEventType().getName();
    if (kind.equals(EventSchema.CLASSIFY)) {
      askedModels.add(insert);
    } else if (kind.equals(EventSchema.STATE)) {
      output.state(String.valueOf(event.get("name")), String.valueOf(event.get("value")));
    } else if (kind.equals(EventSchema.ALERT) && gate.admits(insert, clock.ms())) {
      Map<String, Object> fields = new HashMap<>();
      for (String field : event.getEventType().getPropertyNames()) {
        fields.put(field, event.get(field));
      }
      journal.alert(
          clock.ms(), new HandoverJournal.Raised(String.valueOf(event.get("type")), fields));
      explanations.alerting(insert);
      output.alert(AlertGate.finding(event, rules.statements().nameOf(insert.rule())));
    }
  }
}

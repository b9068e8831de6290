package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;
import org.fallgate.gateway.alert.Urgency;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.incident.Actor;
import org.fallgate.gateway.incident.Incident;
import org.fallgate.gateway.incident.IncidentState;
import org.fallgate.gateway.incident.IncidentStatus;
import org.fallgate.gateway.incident.Judgement;
import org.fallgate.gateway.incident.Resolution;
import org.fallgate.gateway.storage.IncidentStore;

/**
 * A random day in the life of one resident, on the real coordinator and database. It keeps its own
 * account of who is down, for a test to hold the hub to.
 */
final class RandomDay implements AutoCloseable {
  static final String RESIDENT = "room-1";

  private static final String CENTRE = "centre";

  /** The hour after which reminders go on whatever their limit, and the 15 minutes between them. */
  private static final int PATIENCE_MINUTES = 80;

  enum Kind {
    FALL,
    LONG_LIE,
    RECOVERED,
    HELP,
    CANCEL,
    ACKNOWLEDGE,
    ARRIVE,
    CLOSE,
    MARK_FALSE,
    MARK_REAL,
    PAUSE,
    WAIT,
    KILL,
    KILL_AND_SET_CLOCK_BACK,
    REFUSE,
    MEND,
    LEAVE,
    RETURN,
    EXPECT_A_CALL
  }

  /** {@code number} picks an incident, or is a time in seconds. */
  record Step(Kind kind, int number) {}

  final CareFixture bench;
  private final Path folder;
  private final List<String> incidents = new ArrayList<>();

  /** The falls that the resident has not got up from. */
  private final Set<String> down = new HashSet<>();

  /** Those of them that nobody has come to, or that the resident has called about since. */
  private final Set<String> unreached = new HashSet<>();

  private final Set<String> markedFalse = new HashSet<>();

  private final Set<String> refusing = new HashSet<>();

  /** The zones whose alarm stands at the centre. */
  private final Set<Integer> alarmed = new HashSet<>();

  final List<String> wrongMessages = new ArrayList<>();
  boolean away;

  RandomDay(Path folder, boolean window, int maxReminders) {
    this.folder = folder;
    bench = new CareFixture(folder, yaml -> home(yaml, window, maxReminders));

    bench.config.channels().forEach(channel -> bench.answers.put(channel.id(), this::receive));
    skipSyncs();
  }

  /** They guard against a power cut, which is not among the steps, and take most of the time. */
  private void skipSyncs() {
    bench.execute("PRAGMA synchronous = OFF");
  }

  private CompletableFuture<Void> receive(Message message) {
    IncidentStore store = bench.loop.store;
    if (message.urgency().compareTo(Urgency.HIGH) >= 0
        && store.inMemory(message.incident()).filter(Incident::awaitsSomeone).isEmpty()) {
      wrongMessages.add("an urgent " + message.type() + " for an incident that is over");
    }
    if (refusing.contains(message.channel())) {
      return CompletableFuture.failedFuture(SendException.answered(401, Duration.ZERO));
    }
    if (message.channel().equals(CENTRE) && message.incident() != null) {
      atCentre(message);
    }
    return CompletableFuture.completedFuture(null);
  }

  private void atCentre(Message message) {
    if (message.whereabouts().zone() != 1) {
      wrongMessages.add(message.type() + " on zone " + message.whereabouts().zone());
    }
    if (message.callsForHelp()) {
      alarmed.add(message.whereabouts().zone());
      return;
    }
    if (bench.loop.store.unresolved(RESIDENT).stream()
        .anyMatch(it -> it.awaitsSomeone() && it.escalation().told().contains(CENTRE))) {
      wrongMessages.add("the centre got " + message.type() + " while someone is waiting");
    }
    if (!message.type().equals("cancelled")) {
      alarmed.remove(message.whereabouts().zone());
    }
  }

  /** Someone else now has the first place in the config, whether or not the resident is in it. */
  private void setAway(boolean now) {
    away = now;
    bench.reconfigure(
        yaml ->
            (away ? yaml.replaceAll(".*id: room-1.*\n", "") : yaml)
                .replace("residents:\n", "residents:\n  - {id: new, sensor: {type: network}}\n"));
  }

  void expectEveryAlarmRestored() {
    refusing.clear();
    bench.run(() -> bench.loop.answers.arrived(RESIDENT, WithCareFixture.CARER));
    for (int retry = 0; retry < 3; retry++) {
      bench.skip(Duration.ofMinutes(16));
    }
    assertThat(alarmed).isEmpty();
    assertThat(wrongMessages).isEmpty();
  }

  boolean needsSomeone() {
    return !markedFalse.containsAll(unreached);
  }

  void take(Step step) {
    CareLoop hub = bench.loop;
    Actor carer = WithCareFixture.CARER;
    if (away
        && Set.of(Kind.FALL, Kind.LONG_LIE, Kind.RECOVERED, Kind.HELP, Kind.CANCEL)
            .contains(step.kind)) {
      setAway(false);
    }
    switch (step.kind) {
      case FALL -> {
        String fall = bench.raise("fall");
        down.add(fall);
        opened(fall);
      }
      case LONG_LIE -> {
        if (!down.isEmpty()) {
          bench.raise("long_lie");
        }
      }
      case RECOVERED -> {
        bench.raise("recovered");
        down.clear();
        unreached.clear();
      }
      case HELP -> bench.run(() -> opened(hub.alarms.help(RESIDENT, carer).id()));
      case CANCEL -> bench.run(() -> hub.answers.cancel(RESIDENT, carer));
      case ACKNOWLEDGE -> on(step, it -> hub.answers.acknowledge(it, carer));
      case ARRIVE -> on(step, this::arrive);
      case CLOSE -> on(step, it -> hub.answers.resolve(it, carer, Resolution.NONE));
      case MARK_FALSE -> on(step, it -> judge(it, Judgement.FALSE));
      case MARK_REAL -> on(step, it -> judge(it, Judgement.REAL));
      case PAUSE -> bench.run(() -> hub.pauses.start(RESIDENT, "away", Duration.ofHours(9), carer));
      case WAIT -> bench.skip(Duration.ofSeconds(step.number));
      case KILL -> restart(step.number);
      case KILL_AND_SET_CLOCK_BACK -> restart(-100_000L * step.number);
      case REFUSE -> refusing.add(bench.config.channels().get(step.number % 3).id());
      case MEND -> refusing.clear();
      case LEAVE -> setAway(true);
      case RETURN -> setAway(false);
      case EXPECT_A_CALL -> expectACall();
    }
  }

  private void opened(String id) {
    incidents.add(id);
    if (down.contains(id)) {
      unreached.add(id);
    }
  }

  /** Mostly the newest, as in life. */
  private void on(Step step, Consumer<Incident> action) {
    if (!incidents.isEmpty()) {
      int back = step.number % 3 == 0 ? step.number / 3 % incidents.size() : 0;
      Incident incident = bench.incident(incidents.get(incidents.size() - 1 - back));
      bench.run(() -> action.accept(incident));
    }
  }

  /**
   * An arrival that is told twice, or told of something long over, does not mean that someone is
   * there now.
   */
  private void arrive(Incident incident) {
    boolean current = !incident.is(IncidentState.RESOLVED) || down.contains(incident.id());
    if (current && !incident.status().has(IncidentStatus.Milestone.ARRIVED)) {
      unreached.clear();
    }
    bench.loop.answers.arrived(incident, WithCareFixture.CARER);
  }

  private void judge(Incident incident, Judgement judgement) {
    markedFalse.remove(incident.id());
    if (judgement == Judgement.FALSE) {
      markedFalse.add(incident.id());
    }
    bench.loop.answers.judge(incident, judgement, WithCareFixture.CARER);
  }

  private void restart(long offSeconds) {
    bench.crash();
    bench.wall = bench.wall.plusSeconds(offSeconds);
    bench.start();
    skipSyncs();
  }

  /** What the hub holds that will lead to a call. */
  String pending() {
    List<Incident> waiting =
        bench.loop.store.unresolved(RESIDENT).stream()
            .filter(it -> it.isFall() && it.awaitsSomeone())
            .toList();
    if (waiting.stream().anyMatch(it -> it.is(IncidentState.OPEN))) {
      return waiting.stream().anyMatch(it -> it.escalation().asking()) ? "cancel window" : "calls";
    }
    if (!waiting.isEmpty()) {
      return "arrival";
    }
    return bench.loop.watch.running(RESIDENT) ? "long lie" : "nothing";
  }

  /** With nobody doing anything, a channel must be asked to send someone. */
  void expectACall() {
    if (!needsSomeone()) {
      return;
    }
    int before = bench.attempts.size();
    if (away) {
      setAway(false);
    }
    for (int minute = 0; minute < PATIENCE_MINUTES && !calledSince(before); minute += 4) {
      bench.skip(Duration.ofMinutes(4));
    }
    assertThat(calledSince(before)).as("a call within %d minutes", PATIENCE_MINUTES).isTrue();
  }

  private boolean calledSince(int attempt) {
    return bench.attempts.stream()
        .skip(attempt)
        .map(CareFixture.Attempt::message)
        .anyMatch(it -> Message.isCall(it.type()) && unreached.contains(it.incident()));
  }

  static Arbitrary<List<Step>> steps() {
    Arbitrary<Kind> kinds =
        Arbitraries.frequencyOf(
            Tuple.of(3, Arbitraries.of(Kind.class)),
            Tuple.of(
                2,
                Arbitraries.of(Kind.FALL, Kind.ACKNOWLEDGE, Kind.CLOSE, Kind.CANCEL, Kind.WAIT)));
    return Combinators.combine(kinds, Arbitraries.integers().between(0, 400))
        .as(Step::new)
        .list()
        .ofMinSize(3)
        .ofMaxSize(30)
        .withSizeDistribution(RandomDistribution.uniform());
  }

  /** The centre is in no step, and so is called at once. -1 is no limit on reminders. */
  private static String home(String yaml, boolean window, int maxReminders) {
    String limit = maxReminders < 0 ? "" : "max_reminders: " + maxReminders + ", ";
    return yaml.replace(
            "name: Room 1,", window ? "name: Room 1, cancel_window: 20s," : "name: Room 1,")
        .replace(
            "escalation:",
            "  - {id: centre, type: sia-dc09, host: 127.0.0.1, port: 1, account: 123}\nescalation:")
        .replaceAll("type: (?=ntfy|webhook|sia)", limit + "$0");
  }

  @Override
  public void close() throws IOException {
    bench.close();
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }
}

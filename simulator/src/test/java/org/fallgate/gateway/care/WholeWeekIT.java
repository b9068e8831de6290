package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.detection.live.WearerStatus;
import org.fallgate.gateway.incident.Resolution;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A week of synthetic motion through two real pipelines and the care loop, on the fixture's clock.
 * Blue goes on sending from its charger, and green is switched off there.
 */
class WholeWeekIT {
  private static final int RATE_HZ = 25;
  private static final int STEP_S = 5;
  private static final int HOUR_S = 3600;
  private static final int DAY_S = 24 * HOUR_S;
  private static final String DAY = "stand:5,walk:20,sit:900,walk:15,lie-down:600,get-up:5";
  private static final Map<String, List<Sample>> MOTION = new ConcurrentHashMap<>();

  @TempDir Path folder;

  /** One sensor, which plays a script over and over until it is given another. */
  private static final class Sensor {
    final Pipeline pipeline;
    List<Sample> playing = List.of();
    List<Sample> thereafter = List.of();
    int next;
    long lastWatched;
    int quietS;

    Sensor(String name, Detectors detectors, CareFixture home) {
      SensorId id = new SensorId("room-1", name);
      pipeline =
          detectors.start(
              WearerSetup.DEFAULT, it -> home.raise(Alerts.from(id, it, home.wall, false)));
    }

    /** An empty script switches it off. */
    void play(String first, String then) {
      playing = motion(first, 0);
      thereafter = motion(then, then.startsWith("set-down") ? 10 : 0);
      next = 0;
    }

    WearerStatus step(int second) {
      for (int i = 0; i < STEP_S * RATE_HZ && !playing.isEmpty(); i++) {
        pipeline.accept(playing.get(next).at(second + (double) i / RATE_HZ));
        quietS = 0;
        if (++next == playing.size()) {
          playing = thereafter;
          next = 0;
        }
      }
      if (playing.isEmpty()) {
        quietS += STEP_S;
        pipeline.quietFor(quietS);
      }
      WearerStatus status =
          new WearerStatus(
              pipeline.states(),
              "",
              (double) quietS,
              80,
              false,
              null,
              pipeline.faults(),
              !pipeline.blind(),
              0,
              0,
              0,
              RATE_HZ,
              5,
              0,
              "",
              null,
              lastWatched);
      lastWatched = status.watching() ? second : lastWatched;
      return status;
    }
  }

  private static List<Sample> motion(String script, int fromS) {
    List<Sample> all =
        script.isEmpty()
            ? List.of()
            : MOTION.computeIfAbsent(
                script, it -> Scenario.once(Step.parse(it), RATE_HZ, 28).remaining());
    return all.subList(fromS * RATE_HZ, all.size());
  }

  /** What the channels were sent, as "day hour channel type". The week starts on day 0 at noon. */
  private List<String> week(boolean eventful) throws IOException {
    try (Detectors detectors = Detectors.open(Sources.installed());
        CareFixture home =
            new CareFixture(
                Files.createDirectory(folder.resolve("week-" + eventful)),
                yaml ->
                    CareFixture.withTwoSensors(", off_hours: '22:00-07:00'")
                        .apply(yaml)
                        .replace("unwatched_after: never", ""))) {
      Sensor blue = new Sensor("blue", detectors, home);
      Sensor green = new Sensor("green", detectors, home);
      green.play(DAY, DAY);
      for (int second = 0; second < 7 * DAY_S; second += STEP_S) {
        int clock = second + 12 * HOUR_S;
        if (clock % 60 == 0) {
          act(
              clock / DAY_S,
              LocalTime.ofSecondOfDay(clock % DAY_S).toString(),
              eventful,
              home,
              blue,
              green);
        }
        home.sensors.put("blue", blue.step(second));
        home.sensors.put("green", green.step(second));
        home.skip(Duration.ofSeconds(STEP_S));
      }
      Stream.of(blue, green).forEach(it -> it.pipeline.close());
      return home.attempts.stream()
          .map(
              it ->
                  "%d %d %s %s"
                      .formatted(
                          (it.second() / HOUR_S + 12) / 24,
                          (it.second() / HOUR_S + 12) % 24,
                          it.message().channel(),
                          it.message().type()))
          .toList();
    }
  }

  private static void act(
      int day, String time, boolean eventful, CareFixture home, Sensor blue, Sensor green) {
    String forgotten = eventful && day == 5 ? "08:01" : "07:15";
    if (time.equals(forgotten) || time.equals("17:30") || (day == 3 && time.equals("19:00"))) {
      blue.play(day == 3 && time.equals("17:30") ? "" : DAY, DAY);
      green.play("", "");
    } else if (time.equals("12:30") || time.equals("21:50")) {
      blue.play("walk:5,set-down:60", "set-down:3600");
      green.play(time.equals("12:30") ? DAY : "", DAY);
    }
    String mishap = "walk:10,fall:20,get-up:5,walk:10";
    switch (day + " " + time) {
      case "3 14:00" -> {
        home.run(
            () ->
                home.loop.pauses.start(
                    "room-1", "away", Duration.ofMinutes(310), WithCareFixture.CARER));
        green.play("", "");
      }
      case "1 10:00" -> blue.play(eventful ? mishap : DAY, DAY);
      case "2 15:00" -> green.play(eventful ? mishap : DAY, DAY);
      case "1 10:01", "2 15:01" ->
          home.run(
              () ->
                  home.loop
                      .store
                      .unresolved()
                      .forEach(
                          it ->
                              home.loop.answers.resolve(
                                  it, WithCareFixture.CARER, Resolution.NONE)));
      default -> {}
    }
  }

  @Test
  void anOrdinaryWeekSendsNothingAndTwoFallsAndAForgottenMorningSendThoseThreeStories()
      throws Exception {
    // Side by side, since each takes minutes.
    FutureTask<List<String>> ordinary = new FutureTask<>(() -> week(false));
    new Thread(ordinary).start();
    List<String> eventful = week(true);

    assertThat(ordinary.get()).isEmpty();
    assertThat(eventful)
        .containsExactly(
            "1 10 family fall",
            "1 10 family recovered",
            "1 10 family resolved",
            "2 15 family fall",
            "2 15 family recovered",
            "2 15 family resolved",
            "5 8 family unwatched",
            "5 8 family watched_again");
  }
}

package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.config.WeeklyHours;
import org.fallgate.gateway.incident.Judgement;
import org.fallgate.gateway.situation.HomeSummary;
import org.fallgate.gateway.situation.ResidentFacts;
import org.fallgate.gateway.situation.ScreenMessage;
import org.fallgate.gateway.situation.Situation;
import org.fallgate.gateway.situation.Wearables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The situation that a story ends in. Its incidents go through the real state machine. */
class SituationTest extends WithCareFixture {
  private final List<String> incidents = new ArrayList<>();

  @ParameterizedTest(name = "{0}, with a sensor that is {1}: {2}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -                                    | fine           | all_right               | Room 1
          fall                                 | fine           | fallen                  | Calling for help
          fall                                 | lost           | fallen                  | Calling for help
          pause fall                           | fine           | fallen                  | Calling for help
          refuse fall                          | fine           | fallen                  | Nobody can be reached
          fall ok                              | fine           | fallen                  | Calling for help
          fall help                            | fine           | help                    | Calling for help
          fall help long_lie                   | fine           | still_down              | Calling for help
          fall recovered                       | fine           | up_again                | Calling for help
          fall recovered fall                  | fine           | fallen                  | Calling for help
          fall recovered fall coming           | fine           | fallen                  | Calling for help
          fall recovered fall close            | fine           | fallen                  | Calling for help
          fall coming                          | fine           | coming                  | Someone is coming
          fall coming long_lie                 | fine           | still_down_after_answer | Someone is coming
          fall coming long_lie coming          | fine           | coming                  | Someone is coming
          fall coming long_lie fall            | fine           | fallen                  | Calling for help
          fall coming wait                     | fine           | not_arrived             | Calling for help
          window fall                          | fine           | asking                  | Are you all right?
          fall window fall                     | fine           | fallen                  | Are you all right?
          fall close                           | lost           | down_after_close        | Room 1
          fall here                            | fine           | attended                | Someone is with you
          fall here recovered fall close       | fine           | down_after_close        | Room 1
          fall here recovered window fall ok   | fine           | down_after_close        | Room 1
          fall here recovered window fall ok recovered | fine   | not_closed              | Room 1
          fall here recovered fall here        | fine           | attended                | Someone is with you
          fall here close                      | fine           | not_up                  | Room 1
          fall here close                      | lost           | no_signal               | Room 1
          fall here close pause                | lost           | paused                  | Room 1
          fall close false                     | fine           | all_right               | Room 1
          refuse fall false                    | fine           | unreachable             | Room 1
          refuse fall false pause              | fine           | unreachable             | Room 1
          -                                    | new            | no_data                 | Room 1
          -                                    | quiet          | no_signal               | Room 1
          -                                    | quiet batching | all_right               | Room 1
          -                                    | unworn faulty  | not_worn                | Please put your sensor on
          -                                    | faulty         | sensor_fault            | Room 1
          -                                    | lossy          | poor_signal             | Room 1
          -                                    | flat           | battery_low             | Time to swap or charge your sensor
          -                                    | unheeded       | not_detecting           | Room 1
          pause                                | lost deaf      | input_problem           | Room 1
          """)
  void eachStoryEndsInOneStage(String story, String sensor, String stage, String screen) {
    Stream.of(story.split(" ")).forEach(this::happen);

    ResidentFacts facts = facts(sensor);

    assertThat(Json.word(Situation.of(facts).stage())).isEqualTo(stage);
    assertThat(ScreenMessage.of(facts).headline()).isEqualTo(screen);
    assertThat(HomeSummary.of(List.of(facts), List.of(), List.of(), List.of()).tone())
        .isEqualTo(Situation.of(facts).tone());
  }

  @Test
  void someoneWhoWasTakenAwayWithoutTheSensorIsNotOnTheFloor() {
    Stream.of("fall", "here", "close").forEach(this::happen);

    assertThat(facts("fine").onFloor()).isTrue();
    assertThat(facts("lost").onFloor()).isFalse();
  }

  @Test
  void aReminderOfAnEarlierFallDoesNotSayThatSomeoneWhoFellAgainIsUp() {
    Stream.of("fall", "recovered", "fall", "coming").forEach(this::happen);

    bench.pass(91);

    assertThat(bench.last().text()).contains("fallen again").doesNotContain("got up since");
  }

  private void happen(String step) {
    String newest = incidents.isEmpty() ? "" : incidents.get(incidents.size() - 1);
    switch (step) {
      case "fall" -> incidents.add(bench.raise(step));
      case "long_lie", "recovered" -> bench.raise(step);
      case "help" -> incidents.add(help());
      case "ok" -> cancel();
      case "coming" -> acknowledge(newest);
      case "here" -> arrive(newest);
      case "close" -> resolve(newest);
      case "false" ->
          bench.run(() -> bench.loop.answers.judge(bench.incident(newest), Judgement.FALSE, CARER));
      case "pause" ->
          bench.run(() -> bench.loop.pauses.start("room-1", "away", Duration.ofDays(7), CARER));
      case "window" ->
          bench.reconfigure(yaml -> yaml.replace("Room 1,", "Room 1, cancel_window: 20s,"));
      case "refuse" ->
          bench
              .config
              .channels()
              .forEach(it -> bench.fail(it.id(), SendException.answered(401, Duration.ZERO)));
      case "wait" -> bench.skip(Duration.ofMinutes(11));
      default -> assertThat(step).isEqualTo("-");
    }
    bench.pass(2);
  }

  private ResidentFacts facts(String sensor) {
    List<String> is = List.of(sensor.split(" "));
    return new ResidentFacts(
        "Room 1",
        care(),
        Wearables.only(is),
        WeeklyHours.NEVER,
        is.contains("deaf") ? new ResidentFacts.BrokenInput("help", "button", "no broker") : null,
        !is.contains("unheeded"),
        bench.wall.atZone(ZoneOffset.UTC));
  }
}

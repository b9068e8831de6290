package org.fallgate.simulator.evaluation.rehearsal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Pipeline;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerMemory;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.event.Input;
import org.junit.jupiter.api.Test;

/** Each recipe carries on across a restart of the hub. */
class RecipeRestartTest {
  private static final LocalDateTime DAY = LocalDateTime.of(2030, 3, 4, 0, 0);

  /** The alerts after the restart. */
  private static List<String> across(
      String recipe,
      Map<String, Double> parameters,
      Consumer<Pipeline> before,
      Consumer<Pipeline> after) {
    Sources sources = Sources.installed();
    try (Detectors detectors =
        Detectors.open(sources.withSiteRules(sources.home().resolve("rules/examples/" + recipe)))) {
      WearerSetup setup = WearerSetup.DEFAULT.with(parameters);
      List<String> memory = new ArrayList<>();
      DryRun.play(detectors, setup, before.andThen(it -> memory.add(Json.write(it.memory(0)))));
      DryRun run =
          DryRun.play(
              detectors,
              setup,
              it -> {
                it.resume(Json.read(memory.get(0), WearerMemory.class), 0);
                after.accept(it);
              });
      assertThat(run.problems()).isEmpty();
      return run.decisions().stream().map(Decision::type).toList();
    }
  }

  private static Consumer<Pipeline> at(int hour, int minute, String script) {
    return pipeline -> {
      pipeline.startAt(DAY.withHour(hour).withMinute(minute));
      DryRun.scenario(script).stream(pipeline::accept);
    };
  }

  private static Consumer<Pipeline> input(String name, boolean on) {
    return pipeline -> pipeline.input(new Input(name, on ? "on" : "off", on, true, false));
  }

  @Test
  void aMorningsWalkIsRememberedAndSoIsItsLack() {
    assertThat(across("no-movement", Map.of(), at(8, 0, "walk:10,stand:5"), at(9, 59, "sit:70")))
        .isEmpty();
    assertThat(across("no-movement", Map.of(), at(8, 0, "sit:10"), at(10, 30, "sit:5")))
        .containsExactly("no_movement");
  }

  @Test
  void nearFallsAreStillCounted() {
    String stumble = "stand:2,walk:5,stumble:20";
    assertThat(
            across(
                "repeated-near-falls",
                Map.of("unsteady_count", 2.0),
                at(8, 0, stumble),
                at(15, 0, stumble)))
        .contains("unsteady");
  }

  @Test
  void theTimeWithoutAWalkGoesOn() {
    assertThat(
            across("no-walk", Map.of("no_walk_h", 0.04), at(13, 0, "sit:100"), at(13, 5, "sit:70")))
        .containsExactly("no_walk");
  }

  @Test
  void someoneWhoWasInBedStillIs() {
    assertThat(across("out-of-bed", Map.of(), at(2, 0, "walk:5,lie-down:90"), at(2, 5, "stand:5")))
        .contains("out_of_bed");
  }

  @Test
  void aBedThatWasLeftStillIs() {
    Consumer<Pipeline> left =
        at(2, 0, "stand:1").andThen(input("bed", true)).andThen(input("bed", false));
    assertThat(across("bed-sensor", Map.of(), left, at(2, 30, "stand:1")))
        .containsExactly("not_back_in_bed");
  }

  @Test
  void aNightsVisitsAreStillCounted() {
    assertThat(
            across(
                "bathroom-trips",
                Map.of("bathroom_trips", 1.0),
                at(1, 0, "stand:1").andThen(input("bathroom", true)),
                at(4, 0, "stand:1")
                    .andThen(input("bathroom", true))
                    .andThen(it -> it.clock(DAY.withHour(7)))))
        .containsExactly("bathroom_trips");
  }
}
